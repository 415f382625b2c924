(** * Edge weights bound W(n) above

    If the two ends of each edge have weights with product at least 1, and the weights at each vertex add
    up to at most Λ, then W(n) ≤ Λⁿ ([schur_test]). Indeed a closed walk and its reverse weigh at least 2
    together, and all walks of length n weigh at most Λⁿ. *)

From Rhocert Require Import Model Limit.
Local Open Scope R_scope.

Section Schur.
  Context {G : presentation} (M : model G) (weight : string -> symbol -> R) (total : R).
  Hypothesis weight_nonneg : forall x a, 0 <= weight x a.
  Hypothesis weight_product :
    forall x a, vertex M x -> In a (symbols G) -> 1 <= weight x a * weight (act M x a) (opposite M a).
  Hypothesis weight_sum : forall x, vertex M x -> sum (symbols G) (weight x) <= total.

  Fixpoint walk_weight (x w : string) : R :=
    match w with [] => 1 | a :: rest => weight x a * walk_weight (act M x a) rest end.

  Lemma walk_weight_nonneg w : forall x, 0 <= walk_weight x w.
  Proof. induction w; simpl; intro; [lra | now apply Rmult_le_pos]. Qed.

  Lemma walk_weight_app u v : forall x, walk_weight x (u ++ v) = walk_weight x u * walk_weight (walk M x u) v.
  Proof. induction u as [|a u IH]; simpl; intro; rewrite ?IH; ring. Qed.

  Lemma there_and_back w : over G w -> forall x, vertex M x ->
    1 <= walk_weight x w * walk_weight (walk M x w) (reverse M w).
  Proof.
    induction 1 as [|a w A O IH]; intros x X; [simpl; lra|].
    change (reverse M (a :: w)) with (reverse M w ++ [opposite M a]).
    simpl. rewrite walk_weight_app, (proj1 (walk_reverse M w O _ _) eq_refl). simpl.
    pose proof (IH _ (vertex_act G M x a X)) as rest. pose proof (weight_product x a X A) as first.
    pose proof (Rmult_le_compat _ _ _ _ Rle_0_1 Rle_0_1 first rest). lra.
  Qed.

  Lemma all_walks n : forall x, vertex M x -> sum (strings G n) (walk_weight x) <= total ^ n.
  Proof.
    induction n as [|n IH]; intros x X; [simpl; lra|]. simpl. rewrite sum_extend. simpl.
    apply Rle_trans with (Σ a ∈ symbols G, weight x a * total ^ n).
    - apply sum_le. intros. rewrite sum_scale. now apply Rmult_le_compat_l, IH, vertex_act.
    - rewrite sum_scale_r. apply Rmult_le_compat_r; [|now apply weight_sum].
      eapply Rle_trans; [|apply (IH x X)]. auto using sum_nonneg, walk_weight_nonneg.
  Qed.

  Theorem schur_test : grows_at_most G total.
  Proof.
    intro n. pose proof (vertex_root G M) as X. pose proof (all_walks n [] X).
    enough (2 * paths M n [] [] <= Σ w ∈ strings G n, (walk_weight [] w + walk_weight [] (reverse M w)))
      as twice.
    { rewrite sum_plus, sum_reverse, paths_closed in twice by assumption. lra. }
    unfold paths. rewrite <- sum_scale. apply sum_le. intros w [O _]%strings_over.
    pose proof (there_and_back w O [] X) as product.
    pose proof (walk_weight_nonneg w []). pose proof (walk_weight_nonneg (reverse M w) []).
    destruct (indicator_cases (walk M [] w = [])) as [[closed ->]|[_ ->]]; [rewrite closed in product | lra].
    pose proof (pow2_ge_0 (walk_weight [] w - walk_weight [] (reverse M w))). nra.
  Qed.
End Schur.

Corollary trivial_bound {G} (M : model G) : grows_at_most G (INR (degree G)).
Proof. apply (schur_test M (fun _ _ => 1)); intros; rewrite ?sum_symbols_const; lra. Qed.
