(** * The lower bound

    Let u be the product of the gains, cut off at depth n, and λ = low / unit. The [excess] of a triple
    is its share of unit · (⟨Au, u⟩ - λ⟨u, u⟩). It obeys a linear recursion in n. Defines [check_lower]: the
    potential is below its own image under that recursion, and the majorant shrinks by a factor θ < 1.
    Proves that excess ≥ potential - θⁿ · majorant ([excess_bound]), and so [lower_bound]. *)

From Rhocert Require Import Limit Products Weights.
Local Open Scope R_scope.

Section LowerBound.
  Variables (G : presentation) (A : automata) (X : weights) (low : bigZ).

  Let U := BigZ.Pos (unit X).
  Let N := BigZ.Pos (patience X).
  Let factor s a := BigZ.Pos (gain X s a).

  Definition successor '(((s, t, p), diagonal) : triple * bool) (a b : symbol) : option (bigZ * bigZ) :=
    match List.find (fun '(a', b', _) => if a' ≟ a then b' ≟ b else false) (moves A p) with
    | Some (_, _, q) => find (child X s a, child X t b, q, diagonal && a ≟ b) (potentials X)
    | None => None
    end.

  (** The potential and the majorant of each successor, after the product of the two gains. *)
  Definition successors '((((s, t, _), _) as T) : triple * bool) : list (bigZ * (bigZ * bigZ)) :=
    flat_map (fun a => flat_map (fun b =>
      match successor T a b with Some v => [((factor s a * factor t b)%bigZ, v)] | None => [] end)
      (symbols G)) (symbols G).

  Definition ends_with (p : state) (a b : padded) : bool :=
    existsb (fun '(a', b', k) => if (a', b') ≟ (a, b) then member k (symbols G) else false) (endings A p).

  Definition if_ends p a b (z : bigZ) : bigZ := if ends_with p a b then z else 0%bigZ.

  (** What the edges that end within one symbol contribute. *)
  Definition edges '((s, t, p) : triple) : bigZ :=
    (if_ends p None None U + big_sum (symbols G) (fun b => if_ends p None (Some b) (factor t b)) +
     big_sum (symbols G) (fun a => if_ends p (Some a) None (factor s a)))%bigZ.

  (** What the vertex itself costs. *)
  Definition toll (diagonal : bool) : bigZ := if diagonal then low else 0%bigZ.

  (** In turn: no child with a gain is missing; the bound on the excess holds at depth 0; the potential is
      below its image; and the majorant shrinks. *)
  Definition check_entry (entry : triple * bool * (bigZ * bigZ)) : bool :=
    let '(((s, _, _) as T, diagonal), (potential, majorant)) := entry in
    let onward := successors (T, diagonal) in
    (diagonal ⟹
       forallb (fun a => if successor (T, diagonal) a a then true else factor s a <=? 0) (symbols G))%bigZ &&
    (potential + low <=? majorant)%bigZ &&
    ((potential + toll diagonal) * (U * U) <=?
       edges T * (U * U) + big_sum onward (fun '(g, v) => g * fst v))%bigZ &&
    ((N + 1) * big_sum onward (fun '(g, v) => g * snd v) <=? N * majorant * (U * U))%bigZ.

  Definition check_lower : bool :=
    match find (origin X, origin X, start A, true) (potentials X) with
    | Some (potential, _) => (0 <=? potential)%bigZ && forallb check_entry (entries (potentials X))
    | None => false
    end.

  Hypothesis U_pos : 0 < ⟨U⟩.

  Let F s a := ⟨factor s a⟩ / ⟨U⟩.
  Let theta := ⟨N⟩ / (⟨N⟩ + 1).
  Let cut := truncated G (child X) F.

  Lemma F_nonneg s a : 0 <= F s a.
  Proof. apply Rle_mult_inv_pos; [apply value_natural | assumption]. Qed.

  Lemma theta_range : 0 <= theta < 1 /\ theta * (⟨N⟩ + 1) = ⟨N⟩.
  Proof.
    assert (0 <= ⟨N⟩) by apply value_natural.
    assert (theta * (⟨N⟩ + 1) = ⟨N⟩) by (unfold theta; field; lra). nra.
  Qed.

  (** unit · (A - λ) on the continuations x and y of two strings that have led the multiplier to p. *)
  Definition kernel (p : state) (diagonal : bool) (x y : string) : R :=
    ⟨U⟩ * ⟦joined G A p x y⟧ - ⟨low⟩ * ⟦diagonal = true /\ x = y⟧.

  Definition excess n '(((s, t, p), diagonal) : triple * bool) : R := cut n s t (kernel p diagonal).

  Lemma kernel_apart p diagonal x y : ~ (diagonal = true /\ x = y) -> 0 <= kernel p diagonal x y.
  Proof.
    intro. unfold kernel. rewrite (indicator_false (_ /\ _)) by assumption.
    pose proof (indicator_range (joined G A p x y)). nra.
  Qed.

  Lemma kernel_ending p diagonal a b z : 0 <= ⟨z⟩ ->
    ⟨if_ends p a b z⟩ <= ⟨z⟩ / ⟨U⟩ *
      (kernel p diagonal (unpad a) (unpad b) + ⟨low⟩ * ⟦diagonal = true /\ unpad a = unpad b⟧).
  Proof.
    intro. apply Rle_trans with (⟨z⟩ * ⟦joined G A p (unpad a) (unpad b)⟧);
      [|right; unfold kernel; field; lra].
    unfold if_ends. destruct ends_with eqn:E.
    - apply existsb_exists in E as ([[a' b'] k] & I & E). rewrite <- andb_lazy_alt in E.
      apply andb_prop in E as [[= -> ->]%same_true K%member_In]. rewrite indicator_true; [lra|]. exists k.
      now repeat constructor.
    - rewrite value_0. apply Rmult_le_pos; [assumption | apply indicator_range].
  Qed.

  (** The constant term of the recursion. *)
  Lemma edges_bound s t p diagonal :
    ⟨edges (s, t, p)⟩ - ⟨toll diagonal⟩ <= kernel p diagonal [] [] +
    (Σ b ∈ symbols G, F t b * kernel p diagonal [] [b]) + (Σ a ∈ symbols G, F s a * kernel p diagonal [a] []).
  Proof.
    unfold edges. autorewrite with value.
    enough (⟨if_ends p None None U⟩ - ⟨toll diagonal⟩ <= kernel p diagonal [] [] /\
      Σ b ∈ symbols G, ⟨if_ends p None (Some b) (factor t b)⟩ <=
        Σ b ∈ symbols G, F t b * kernel p diagonal [] [b] /\
      Σ a ∈ symbols G, ⟨if_ends p (Some a) None (factor s a)⟩ <=
        Σ a ∈ symbols G, F s a * kernel p diagonal [a] []) by lra.
    split; [|split; apply sum_le; intros a _].
    2, 3: eapply Rle_trans; [apply (kernel_ending p diagonal), value_natural|];
      rewrite indicator_false by easy;
      unfold F; simpl; lra.
    pose proof (kernel_ending p diagonal None None U (value_natural _)) as H.
    unfold Rdiv in H. rewrite Rinv_r in H by lra. simpl in H.
    destruct diagonal; cbn [toll];
      [rewrite indicator_true in H | rewrite indicator_false in H; rewrite ?value_0]; easy || lra.
  Qed.

  Lemma successor_entry s t p diagonal a b v : successor (s, t, p, diagonal) a b = Some v ->
    exists q, In (child X s a, child X t b, q, diagonal && a ≟ b, v) (entries (potentials X)) /\
      forall x y, kernel q (diagonal && a ≟ b) x y <= kernel p diagonal (a :: x) (b :: y).
  Proof.
    unfold successor. destruct (List.find _ _) as [[[a' b'] q]|] eqn:E; [intros ?%find_entries | easy].
    apply find_some in E as [I E]. rewrite <- andb_lazy_alt in E.
    apply andb_prop in E as [->%same_true ->%same_true].
    exists q. split; [assumption|]. intros x y. unfold kernel.
    rewrite (indicator_iff (_ /\ x = y) (diagonal = true /\ a :: x = b :: y))
      by (rewrite andb_true_iff, same_eq; intuition congruence).
    apply Rplus_le_compat_r, Rmult_le_compat_l, indicator_le; [lra|]. intros (k & ? & ?). exists k.
    eauto using joins.
  Qed.

  (** The linear part of the recursion, applied to a function of the table's values. *)
  Definition onward_sum '((((s, t, _), _) as T) : triple * bool) (f : bigZ * bigZ -> R) : R :=
    Σ a ∈ symbols G, Σ b ∈ symbols G,
      F s a * F t b * match successor T a b with Some v => f v | None => 0 end.

  Lemma successors_value T f :
    ⟨big_sum (successors T) (fun '(g, v) => g * f v)⟩ = onward_sum T (fun v => ⟨f v⟩) * (⟨U⟩ * ⟨U⟩).
  Proof.
    destruct T as [[[s t] p] diagonal]. unfold successors, onward_sum.
    rewrite value_sum, sum_flat_map, <- sum_scale_r. apply sum_ext. intros a _.
    rewrite sum_flat_map, <- sum_scale_r. apply sum_ext. intros b _.
    destruct successor; cbn [sum]; rewrite ?value_mul; unfold F; field; lra.
  Qed.

  Lemma onward_linear T f g c : onward_sum T (fun v => f v - c * g v) = onward_sum T f - c * onward_sum T g.
  Proof.
    destruct T as [[[s t] p] diagonal]. unfold onward_sum.
    do 2 (rewrite <- sum_scale, <- sum_minus; apply sum_ext; intros). destruct successor; ring.
  Qed.

  Lemma excess_bound : 0 <= ⟨low⟩ -> forallb check_entry (entries (potentials X)) = true ->
    forall n T v, In (T, v) (entries (potentials X)) -> ⟨fst v⟩ - theta ^ n * ⟨snd v⟩ <= excess n T.
  Proof.
    intros Low checked. unpack checked.
    induction n as [|n IH]; intros [[[s t] p] diagonal] [potential majorant] H%checked;
      unfold check_entry in H;
      rewrite !andb_true_iff in H; destruct H as [[[complete base%value_le] gains%value_le] shrinks%value_le];
      cbn [fst snd excess pow].
    - rewrite value_add in base. unfold cut, truncated, form, kernel. simpl.
      set (P := joined _ _ _ _ _). set (Q := _ /\ _). pose proof (indicator_range P).
      pose proof (indicator_range Q). nra.
    - rewrite !value_add, !value_mul, !successors_value, ?value_add, ?value_1 in *.
      eapply Rle_trans; [|apply truncated_step; auto using F_nonneg; intros; now apply kernel_apart].
      eapply Rle_trans; [|apply Rplus_le_compat; [apply edges_bound|]].
      + instantiate (1 := onward_sum (s, t, p, diagonal) (fun v => ⟨fst v⟩ - theta ^ n * ⟨snd v⟩)).
        rewrite onward_linear. set (P := onward_sum _ (fun v => ⟨fst v⟩)) in *.
        set (Q := onward_sum _ (fun v => ⟨snd v⟩)) in *.
        destruct theta_range as [range E]. assert (UU : 0 < ⟨U⟩ * ⟨U⟩) by nra.
        pose proof (pow_le theta n (proj1 range)).
        rewrite <- Rmult_plus_distr_r in gains. rewrite <- Rmult_assoc in shrinks.
        apply (Rmult_le_reg_r _ _ _ UU) in gains, shrinks.
        assert (Q <= theta * ⟨majorant⟩); [|nra].
        apply (Rmult_le_reg_l (⟨N⟩ + 1)); [nra|]. rewrite <- E in shrinks at 2. lra.
      + apply sum_le. intros a Ha. apply sum_le. intros b _.
        pose proof (F_nonneg s a). pose proof (F_nonneg t b).
        destruct (successor (s, t, p, diagonal) a b) as [v|] eqn:E.
        * apply successor_entry in E as (q & I%IH & K). apply Rmult_le_compat_l; [nra|].
          eapply Rle_trans; [exact I|]. apply truncated_le; auto using F_nonneg.
        * (* A missing successor is off the diagonal, where the kernel is nonnegative, or has no weight. *)
          destruct (diagonal && a ≟ b) eqn:on_diagonal.
          { apply andb_prop in on_diagonal as [-> <-%same_true]. unpack complete. specialize (complete a Ha).
            rewrite E in complete. apply value_le in complete. rewrite value_0 in complete.
            unfold F at 1 3.
            replace ⟨factor s a⟩ with 0 by (apply Rle_antisym; [apply value_natural | trivial]). lra. }
          apply Rmult_le_compat_l; [nra|].
          rewrite <- not_true_iff_false, andb_true_iff, same_eq in on_diagonal.
          eapply Rle_trans; [|apply truncated_root; auto using F_nonneg; intros]; apply kernel_apart;
            intuition congruence.
  Qed.

  Lemma excess_diagonal n s p : excess n (s, s, p, true) =
    ⟨U⟩ * cut n s s (fun x y => ⟦joined G A p x y⟧) - ⟨low⟩ * cut n s s (fun x y => ⟦x = y⟧).
  Proof.
    unfold excess, cut, truncated, form, kernel.
    do 2 (rewrite <- !sum_scale, <- sum_minus; apply sum_ext; intros).
    erewrite (indicator_iff (_ /\ _) (_ = _)) by (split; [intros [_ E]; exact E | auto]). ring.
  Qed.

  (** At the root the potential is not negative, and θⁿ · majorant tends to 0. So for each μ < λ, some cut
      of u has a Rayleigh quotient of at least μ. *)
  Theorem lower_bound (M : model G) : described G A M -> check_lower = true -> grows_at_least G (⟨low⟩ / ⟨U⟩).
  Proof.
    unfold check_lower. intros D checked. destruct (find _ _) as [[potential majorant]|] eqn:I; [|easy].
    apply find_entries in I. apply andb_prop in checked as [root%value_le checked]. rewrite value_0 in root.
    apply (rayleigh M). intros mu [Mu below].
    assert (room : 0 < ⟨low⟩ - mu * ⟨U⟩).
    { apply (Rmult_lt_compat_r _ _ _ U_pos) in below. field_simplify in below; lra. }
    destruct (geometric_small theta ⟨majorant⟩ _ (proj1 theta_range) room) as [n small].
    specialize (small n (le_n n)).
    pose proof (excess_bound ltac:(nra) checked n _ _ I) as H. rewrite excess_diagonal in H.
    cbn [fst snd] in H.
    destruct (test_function_of_product G (child X) F F_nonneg A M D mu n (origin X)); [lra | | eauto].
    assert (norm : ⟦@nil symbol = []⟧ <= cut n (origin X) (origin X) (fun x y => ⟦x = y⟧)).
    { apply (truncated_root G _ F F_nonneg n _ _ (fun x y => ⟦x = y⟧)). intros. apply indicator_range. }
    rewrite indicator_true in norm by reflexivity. apply (Rmult_le_reg_l _ _ _ U_pos). fold cut. nra.
  Qed.
End LowerBound.
