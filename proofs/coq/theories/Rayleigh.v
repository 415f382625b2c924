(** * Test functions bound W(n) below

    Defines the bilinear [form] of a kernel on finitely supported functions. Proves that test functions u
    with ⟨Au, u⟩ ≥ μ⟨u, u⟩, for each μ < λ, make W(n) grow like λⁿ ([rayleigh]). By Cauchy-Schwarz the
    inequality passes from Aⁿ to A²ⁿ, and no entry of A²ⁿ exceeds W(2n). *)

From Rhocert Require Import Model Limit.
Local Open Scope R_scope.

(** The function u on the list l, paired with v on m through the kernel K. *)
Definition form {A B} (l : list A) (m : list B) (u : A -> R) (v : B -> R) (K : A -> B -> R) : R :=
  Σ x ∈ l, Σ y ∈ m, u x * v y * K x y.

Lemma form_le {A B} (l : list A) (m : list B) u v K K' :
  (forall x, 0 <= u x) -> (forall y, 0 <= v y) -> (forall x y, In x l -> In y m -> K x y <= K' x y) ->
  form l m u v K <= form l m u v K'.
Proof. intros. do 2 (apply sum_le; intros). apply Rmult_le_compat_l; auto using Rmult_le_pos. Qed.

Lemma form_zero {A B} (l : list A) (m : list B) u v : form l m u v (fun _ _ => 0) = 0.
Proof. do 2 (apply sum_zero; intros). ring. Qed.

(** Masses u placed at the points f, against masses v placed at the points g. *)
Definition overlap {A} (l m : list A) (u v : A -> R) (f g : A -> string) : R :=
  form l m u v (fun x y => ⟦f x = g y⟧).

Lemma overlap_by_points {A} points (l m : list A) u v f g : NoDup points -> incl (map f l) points ->
  overlap l m u v f g = Σ z ∈ points, (Σ x ∈ l, ⟦f x = z⟧ * u x) * (Σ y ∈ m, ⟦g y = z⟧ * v y).
Proof.
  intros once covers. setoid_rewrite <- sum_scale_r. rewrite sum_swap. apply sum_ext. intros x X.
  setoid_rewrite Rmult_assoc at 2. rewrite sum_indicator, <- sum_scale by auto using in_map.
  apply sum_ext. intros y _. rewrite (indicator_iff (f x = g y) (g y = f x)) by easy. ring.
Qed.

Lemma cauchy_schwarz {A} (l m : list A) u v f g t :
  2 * t * overlap l m u v f g <= overlap l l u u f f + t * t * overlap m m v v g g.
Proof.
  set (points := nodup (list_eq_dec Nat.eq_dec) (map f l ++ map g m)).
  rewrite !(overlap_by_points points); try apply NoDup_nodup;
    try (intros z Z; apply nodup_In, in_or_app; now auto).
  rewrite <- !sum_scale, <- sum_plus. apply sum_le. intros z _.
  set (a := sum l _). set (b := sum m _). pose proof (pow2_ge_0 (a - t * b)). lra.
Qed.

Section Rayleigh.
  Context {G : presentation} (M : model G).

  (** ⟨Aⁿu, v⟩. *)
  Definition moment (l m : list string) (u v : string -> R) (n : nat) : R := form l m u v (paths M n).

  Lemma moment_overlap l m u v i j : moment l m u v (i + j) =
    overlap (list_prod l (strings G i)) (list_prod m (strings G j)) (fun p => u (fst p)) (fun p => v (fst p))
      (fun p => walk M (fst p) (snd p)) (fun p => walk M (fst p) (snd p)).
  Proof.
    unfold overlap, form. rewrite sum_list_prod. apply sum_ext. intros x _.
    setoid_rewrite sum_list_prod. rewrite sum_swap. apply sum_ext. intros y _.
    rewrite <- paths_meet, <- sum_scale. apply sum_ext. intros. now rewrite <- sum_scale.
  Qed.

  Lemma moment_convex l m u v i j t :
    2 * t * moment l m u v (i + j) <= moment l l u u (i + i) + t * t * moment m m v v (j + j).
  Proof. rewrite !moment_overlap. apply cauchy_schwarz. Qed.

  Lemma paths_le_closed n x y : vertex M x -> vertex M y -> paths M (n + n) x y <= INR (W G (n + n)).
  Proof.
    intros X Y. pose proof (moment_convex [x] [y] (fun _ => 1) (fun _ => 1) n n 1) as H.
    unfold moment, form in H. cbn [sum] in H. rewrite !paths_closed in H by assumption. lra.
  Qed.

  (** A nonnegative function on finitely many vertices, with Rayleigh quotient at least μ. *)
  Record test_function (mu : R) (l : list string) (u : string -> R) : Prop := {
    on_vertices : forall x, In x l -> vertex M x;
    nonnegative : forall x, 0 <= u x;
    nonzero : 0 < moment l l u u 0;
    quotient : mu * moment l l u u 0 <= moment l l u u 1
  }.

  Lemma moment_doubling mu l u k : 0 <= mu -> test_function mu l u ->
    mu ^ (2 ^ k) * moment l l u u 0 <= moment l l u u (2 ^ k).
  Proof.
    intros Mu T. induction k as [|k IH]; [simpl; rewrite Rmult_1_r; apply T|].
    replace (2 ^ S k)%nat with (2 ^ k + 2 ^ k)%nat by (simpl; lia). rewrite pow_add.
    pose proof (moment_convex l l u u (2 ^ k) 0 (mu ^ 2 ^ k)) as H. rewrite !Nat.add_0_r in H.
    pose proof (pow_le mu (2 ^ k) Mu). nra.
  Qed.

  Theorem rayleigh rate :
    (forall mu, 0 < mu < rate -> exists l u, test_function mu l u) -> grows_at_least G rate.
  Proof.
    intro H. apply grows_up_to_constants. intros mu Mu. destruct (H mu Mu) as (l & u & T).
    exists (form l l u u (fun _ _ => 1) / moment l l u u 0). intro k. exists (2 ^ S k)%nat.
    split; [pose proof (Nat.pow_gt_lin_r 2 (S k)); lia|].
    pose proof (nonzero _ _ _ T) as N. apply (Rmult_le_reg_r _ _ _ N).
    eapply Rle_trans; [apply moment_doubling; [lra | assumption]|].
    replace (2 ^ S k)%nat with (2 ^ k + 2 ^ k)%nat by (simpl; lia). set (w := INR _).
    apply Rle_trans with (form l l u u (fun _ _ => w)).
    - apply form_le; try apply T. intros. apply paths_le_closed; now apply T.
    - right. field_simplify; [|lra]. unfold form. rewrite <- sum_scale_r. apply sum_ext. intros.
      rewrite <- sum_scale_r. apply sum_ext. intros. ring.
  Qed.
End Rayleigh.
