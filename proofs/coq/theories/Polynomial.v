(** * Polynomial growth gives ρ = 1

    Defines [check_ranks]: no child of a state of the acceptor has a greater rank than it, and at most one
    has the same. Proves that balls then grow more slowly than any exponential ([ball_growth]). The dⁿ walks
    of length n end in the ball of radius n, so W(2n) ≥ d²ⁿ / |ball|, which gives [polynomial_bound]. *)

From Rhocert Require Import Limit Automata Rayleigh.
Local Open Scope R_scope.

Section Polynomial.
  Variables (G : presentation) (A : automata) (level : state -> nat).

  Definition children (q : state) : list state :=
    flat_map (fun a => match next A q a with Some q' => [q'] | None => [] end) (symbols G).

  Definition check_ranks : bool :=
    always children
      (fun q => forallb (fun q' => level q' <=? level q) (children q) &&
                (length (filter (fun q' => level q' =? level q) (children q)) <=? 1))%nat
      (first A).

  Definition volume (n : nat) (q : state) : R := Σ x ∈ ball G n, ⟦accepts G A q x⟧.

  Lemma volume_step n q : volume (S n) q = 1 + sum (children q) (volume n).
  Proof.
    unfold volume, children. rewrite sum_ball, sum_flat_map, indicator_true by exact I. f_equal.
    apply sum_ext. intros a ?. cbn [accepts]. destruct (next A q a) as [q'|]; cbn [sum].
    - rewrite Rplus_0_r. apply sum_ext. intros. apply indicator_iff.
      split; [now intros (_ & ? & [= <-] & ?) | eauto].
    - apply sum_zero. intros. apply indicator_false. now intros (_ & ? & ? & _).
  Qed.

  Lemma children_count q : INR (length (children q)) <= INR (degree G).
  Proof.
    rewrite <- (Rmult_1_r (INR (length _))), <- (Rmult_1_r (INR (degree G))), <- sum_const,
      <- sum_symbols_const.
    unfold children. rewrite sum_flat_map. apply sum_le. intros a _. destruct (next A q a); simpl; lra.
  Qed.

  (** By induction on the rank: one child keeps it, and the others grow more slowly already. *)
  Lemma ball_growth theta : check_ranks = true -> 1 < theta ->
    exists C, 0 < C /\ forall n, volume n (first A) <= C * theta ^ n.
  Proof.
    intros (reached & initial & closed)%always_invariant Theta.
    enough (H : forall r, exists C, 0 < C /\ forall n q, reached q -> (level q < r)%nat ->
      volume n q <= C * theta ^ n).
    { destruct (H (S (level (first A)))) as (C & ? & ?). eauto. }
    induction r as [|r (C & Cpos & lower_ranks)]; [exists 1; split; [lra | lia]|].
    pose proof (pos_INR (degree G)). set (room := (1 + INR (degree G) * C) / (theta - 1)).
    assert (room * (theta - 1) = 1 + INR (degree G) * C) as E by (unfold room; field; lra).
    assert (0 < room) by nra. exists (1 + room). split; [lra|].
    induction n as [|n IH]; intros q [good onward]%closed L.
    { unfold volume. simpl. pose proof (indicator_range True). lra. }
    unpack good. destruct good as [no_greater one_same%Nat.leb_le%le_INR].
    pose proof (pow_R1_Rle theta n ltac:(lra)).
    assert (sum (children q) (volume n) <=
      Σ q' ∈ children q, (C * theta ^ n + if (level q' =? level q)%nat then (1 + room) * theta ^ n else 0))
        as bound.
    { apply sum_le. intros q' Q. pose proof (leb_complete _ _ (no_greater q' Q)).
      destruct (Nat.eqb_spec (level q') (level q)).
      - specialize (IH q' (onward q' Q) ltac:(lia)). nra.
      - specialize (lower_ranks n q' (onward q' Q) ltac:(lia)). lra. }
    rewrite sum_plus, <- sum_filter, !sum_const in bound. rewrite volume_step. simpl in *.
    apply (Rmult_le_compat_r ((1 + room) * theta ^ n)) in one_same; [|nra].
    pose proof (Rmult_le_compat_r (C * theta ^ n) _ _ ltac:(nra) (children_count q)). nra.
  Qed.

  Lemma ball_over n : forall x, In x (ball G n) -> over G x /\ (length x <= n)%nat.
  Proof.
    induction n as [|n IH]; intros x [<-|I]; try (split; [constructor | simpl; lia]); [easy|].
    apply in_flat_map in I as (a & ? & (y & <- & [? ?]%IH)%in_map_iff). split; [now constructor | simpl; lia].
  Qed.

  Lemma sum_ball_point x : over G x -> forall n f, (length x <= n)%nat -> Σ y ∈ ball G n, ⟦x = y⟧ * f y = f x.
  Proof.
    induction 1 as [|a x S _ IH]; intros [|n] f L; try (simpl in L; lia).
    - simpl. rewrite indicator_true by reflexivity. ring.
    - rewrite sum_ball, indicator_true, sum_zero; [ring | | reflexivity].
      intros. apply sum_zero. intros. rewrite indicator_false by easy. ring.
    - rewrite sum_ball, indicator_false, Rmult_0_l, Rplus_0_l by easy.
      rewrite <- (sum_indicator (symbols G) a (fun b => f (b :: x))) by (trivial; apply seq_NoDup).
      apply sum_ext. intros b _. rewrite <- (IH n (fun y => f (b :: y))), <- sum_scale by (simpl in L; lia).
      apply sum_ext. intros y _. destruct (indicator_cases (a = b)) as [[<- ->]|[? ->]].
      + rewrite (indicator_iff _ (x = y)) by (split; congruence). now rewrite Rmult_1_l.
      + rewrite indicator_false by congruence. ring.
  Qed.

  Variable M : model G.
  Hypothesis D : described G A M.

  Lemma walk_length w : over G w -> forall x, vertex M x -> (length (walk M x w) <= length x + length w)%nat.
  Proof.
    assert (short : forall k p x y, joins A k p x y -> (length y <= S (length x))%nat).
    { induction 1 as [p [] []|]; simpl; lia. }
    induction 1 as [|k w K _ IH]; intros x X; simpl; [lia|].
    specialize (IH _ (vertex_act G M x k X)).
    pose proof (short _ _ _ _ (proj2 (edge_joins G A M D k x _ K) (conj X eq_refl))). lia.
  Qed.

  Lemma count_strings n : Σ w ∈ strings G n, 1 = INR (degree G) ^ n.
  Proof. induction n as [|n IH]; simpl; [lra|]. now rewrite sum_extend, sum_symbols_const, IH. Qed.

  (** Cauchy-Schwarz between the ends of the walks of length n and the ball that holds them. *)
  Lemma walks_crowd n t : 2 * t * INR (degree G) ^ n <= INR (W G (n + n)) + t * t * volume n (first A).
  Proof.
    set (inside x := ⟦accepts G A (first A) x⟧).
    generalize (cauchy_schwarz (strings G n) (ball G n) (fun _ => 1) inside (walk M []) (fun x => x) t).
    rewrite <- (paths_closed M _ [] (vertex_root G M)), <- paths_meet, <- count_strings. unfold overlap, form.
    intro H. eapply Rle_trans; [|eapply Rle_trans; [exact H|]]; right;
      [apply f_equal | apply f_equal2; [|apply f_equal]]; apply sum_ext.
    - intros w [O L]%strings_over. setoid_rewrite Rmult_1_l. setoid_rewrite Rmult_comm.
      pose proof (walk_length w O [] (vertex_root G M)).
      pose proof (walk_vertex M w [] (vertex_root G M)) as V. apply (vertex_accepted G A M D) in V.
      rewrite sum_ball_point; [symmetry; now apply indicator_true | eapply accepts_over, V | simpl in *; lia].
    - intros. apply sum_ext. intros. ring.
    - intros x [? ?]%ball_over. setoid_rewrite Rmult_comm at 1. rewrite sum_ball_point by assumption.
      unfold inside. destruct (indicator_cases (accepts G A (first A) x)) as [[_ ->]|[_ ->]]; ring.
  Qed.

  Theorem polynomial_bound : check_ranks = true -> grows_at_least G (INR (degree G)).
  Proof.
    intro checked. apply grows_up_to_constants. intros mu Mu.
    set (ratio := INR (degree G) / mu).
    assert (E : INR (degree G) = ratio * mu) by (unfold ratio; field; lra).
    assert (1 < ratio) by nra. destruct (ball_growth (ratio * ratio) checked) as (C & ? & growth); [nra|].
    exists C. intro n. exists (n + n)%nat. split; [lia|]. specialize (growth n).
    pose proof (pow_lt ratio n ltac:(lra)). set (t := mu ^ n / (C * ratio ^ n)).
    pose proof (walks_crowd n t) as crowd. rewrite E in crowd. rewrite Rpow_mult_distr in crowd, growth.
    rewrite pow_add. replace (mu ^ n) with (t * C * ratio ^ n) in * by (unfold t; field; lra).
    apply (Rmult_le_compat_l (t * t)) in growth; nra.
  Qed.
End Polynomial.
