(** * From growth rates to the spectral radius

    Defines the elementary bounds [grows_at_least] and [grows_at_most] on W(n). Proves that the limsup
    in the definition of ρ exists and lies between them ([encloses_of_growth]). *)

From Coq Require Import Classical.
From Rhocert Require Import Sums Statement.
Local Open Scope R_scope.

Definition often (P : nat -> Prop) : Prop := forall N, exists n, (N <= n)%nat /\ P n.

Definition grows_at_least G (rate : R) : Prop :=
  forall mu, 0 < mu < rate -> often (fun n => mu ^ n < INR (W G n)).

Definition grows_at_most G (rate : R) : Prop := forall n, INR (W G n) <= rate ^ n.

Lemma grows_at_least_weaken G r r' : r' <= r -> grows_at_least G r -> grows_at_least G r'.
Proof. intros ? H mu ?. apply H. lra. Qed.

Lemma grows_at_most_weaken G r r' : r <= r' -> grows_at_most G r -> grows_at_most G r'.
Proof.
  intros ? H n. eapply Rle_trans; [apply H | apply pow_incr].
  pose proof (H 1%nat). pose proof (pos_INR (W G 1)). lra.
Qed.

Lemma limsup_between (a : nat -> R) lower upper :
  (forall n, (1 <= n)%nat -> a n <= upper) -> (forall x, x < lower -> often (fun n => x < a n)) ->
  exists l, is_limsup a l /\ lower <= l <= upper.
Proof.
  intros above below. set (E := fun x => often (fun n => x < a n)).
  assert (bounded : is_upper_bound E upper).
  { intros x X. destruct (X 1%nat) as (n & ?%above & ?). lra. }
  destruct (completeness E) as (l & bound & least).
  { now exists upper. } { exists (lower - 1). apply below. lra. }
  exists l. repeat split.
  - intros y Y. apply NNPP. intro never. enough ((l + y) / 2 <= l) by lra.
    apply bound. intro N. apply NNPP. intro none. apply never. exists N. intros n ?.
    apply Rnot_le_lt. intro. apply none. exists n. split; [assumption | lra].
  - intros x X. apply NNPP. intro rare. enough (l <= x) by lra.
    apply least. intros z Z. apply Rnot_lt_le. intro. apply rare. intro N.
    destruct (Z N) as (n & ? & ?). exists n. split; [assumption | lra].
  - apply Rnot_lt_le. intro. enough ((l + lower) / 2 <= l) by lra. apply bound, below. lra.
  - now apply least.
Qed.

Lemma root_nonneg n k : 0 <= root n k.
Proof. unfold root. destruct (k =? 0)%nat; [lra | left; apply exp_pos]. Qed.

Lemma root_pow n k : (1 <= n)%nat -> root n k ^ n = INR k.
Proof.
  intro. unfold root. destruct (Nat.eqb_spec k 0) as [->|]; [apply pow_i; lia|].
  rewrite <- Rpower_pow, Rpower_mult by apply exp_pos.
  replace (1 / INR n * INR n) with 1 by (field; apply not_0_INR; lia). apply Rpower_1, lt_0_INR. lia.
Qed.

Lemma pow_strict x y n : 0 <= x < y -> (1 <= n)%nat -> x ^ n < y ^ n.
Proof. intros ? N. induction N as [|n]; simpl; [lra|]. assert (0 <= x ^ n) by now apply pow_le. nra. Qed.

Theorem encloses_of_growth G lower upper :
  (0 < degree G)%nat ->
  grows_at_least G (lower * INR (degree G)) -> grows_at_most G (upper * INR (degree G)) ->
  encloses G lower upper.
Proof.
  intros D%lt_0_INR least most.
  assert (scale : forall r, r / INR (degree G) * INR (degree G) = r) by (intro; field; lra).
  apply limsup_between.
  - intros n N. apply (Rmult_le_reg_r _ _ _ D). rewrite scale. apply Rnot_lt_le. intro.
    apply (Rle_not_lt _ _ (most n)). rewrite <- (root_pow n (W G n) N). apply pow_strict; [|assumption].
    pose proof (most 1%nat). pose proof (pos_INR (W G 1)). lra.
  - intros x X N. destruct (Rlt_or_le x 0).
    { exists N. split; [lia|]. apply (Rmult_lt_reg_r _ _ _ D). rewrite scale.
      pose proof (root_nonneg N (W G N)). nra. }
    set (mu := (x + lower) / 2 * INR (degree G)).
    destruct (least mu ltac:(unfold mu; nra) (S N)) as (n & ? & big). exists n. split; [lia|].
    apply (Rmult_lt_reg_r _ _ _ D). rewrite scale. apply Rnot_le_lt. intro.
    apply (Rlt_not_le _ _ big). rewrite <- (root_pow n (W G n)) by lia.
    apply pow_incr. split; [apply root_nonneg | unfold mu; nra].
Qed.

Lemma geometric_small theta c e :
  0 <= theta < 1 -> 0 < e -> exists N, forall n, (N <= n)%nat -> theta ^ n * c < e.
Proof.
  intros. pose proof (Rabs_pos c). pose proof (Rle_abs c).
  destruct (pow_lt_1_zero theta) with (y := e / (Rabs c + 1)) as [N small];
    [rewrite Rabs_right; lra | apply Rdiv_lt_0_compat; lra|].
  exists N. intros n L%small. assert (0 <= theta ^ n) by now apply pow_le. rewrite Rabs_right in L by lra.
  apply (Rmult_lt_compat_r (Rabs c + 1)) in L; [|lra]. field_simplify in L; nra.
Qed.

(** A constant factor does not change a rate of growth. *)
Lemma grows_up_to_constants G rate :
  (forall mu, 0 < mu < rate -> exists c, often (fun n => mu ^ n <= c * INR (W G n))) -> grows_at_least G rate.
Proof.
  intros H mu Mu N. set (nu := (mu + rate) / 2). assert (Nu : mu < nu < rate) by (unfold nu; lra).
  destruct (H nu ltac:(lra)) as [c Hc]. set (theta := mu / nu).
  assert (E : theta * nu = mu) by (unfold theta; field; lra).
  destruct (geometric_small theta c 1) as [M small]; [nra | lra|].
  destruct (Hc (N + M)%nat) as (n & ? & bound). exists n. split; [lia|]. specialize (small n ltac:(lia)).
  rewrite <- E, Rpow_mult_distr. pose proof (pow_lt theta n ltac:(nra)). pose proof (pow_lt nu n ltac:(lra)).
  destruct (pos_INR (W G n)) as [?|zero]; [nra | rewrite <- zero in bound; lra].
Qed.
