(** * Test functions that are products along a path

    Defines [product], the product of the gains along a string, and [truncated], a kernel's form on two
    such functions cut off at one depth. Proves the recursion in the depth ([truncated_step]), and that a
    good quotient at some depth gives a test function on the vertices ([test_function_of_product]). *)

From Coq Require Import ClassicalDescription.
From Rhocert Require Export Automata Rayleigh.
Local Open Scope R_scope.

Section Products.
  Variables (G : presentation) (child : state -> symbol -> state) (F : state -> symbol -> R).
  Hypothesis F_nonneg : forall s a, 0 <= F s a.

  Fixpoint product (s : state) (x : string) : R :=
    match x with [] => 1 | a :: rest => F s a * product (child s a) rest end.

  Lemma product_nonneg x : forall s, 0 <= product s x.
  Proof. induction x; simpl; intro; [lra | now apply Rmult_le_pos]. Qed.

  Definition truncated n s t : (string -> string -> R) -> R :=
    form (ball G n) (ball G n) (product s) (product t).

  Lemma truncated_le n s t K K' : (forall x y, K x y <= K' x y) -> truncated n s t K <= truncated n s t K'.
  Proof. intro. apply form_le; auto using product_nonneg. Qed.

  Lemma root_term n s (f : string -> R) : (forall x, 0 <= f x) -> f [] <= Σ x ∈ ball G n, product s x * f x.
  Proof.
    intro. rewrite <- (Rmult_1_l (f [])).
    apply (sum_term _ (fun x => product s x * f x) []); auto using ball_nil, Rmult_le_pos, product_nonneg.
  Qed.

  Lemma sum_product n s f : Σ x ∈ ball G (S n), product s x * f x =
    f [] + Σ a ∈ symbols G, F s a * (Σ x ∈ ball G n, product (child s a) x * f (a :: x)).
  Proof.
    rewrite sum_ball. simpl. setoid_rewrite <- sum_scale. setoid_rewrite Rmult_assoc. now rewrite Rmult_1_l.
  Qed.

  Lemma truncated_nested n s t K :
    truncated n s t K = Σ x ∈ ball G n, product s x * (Σ y ∈ ball G n, product t y * K x y).
  Proof. setoid_rewrite <- sum_scale. now setoid_rewrite <- Rmult_assoc. Qed.

  (** Of the pairs with one empty string, only those with a short partner are kept. *)
  Lemma truncated_step n s t K : (forall a x, 0 <= K (a :: x) []) -> (forall b y, 0 <= K [] (b :: y)) ->
    K [] [] + (Σ b ∈ symbols G, F t b * K [] [b]) + (Σ a ∈ symbols G, F s a * K [a] []) +
    (Σ a ∈ symbols G, Σ b ∈ symbols G,
       F s a * F t b * truncated n (child s a) (child t b) (fun x y => K (a :: x) (b :: y)))
    <= truncated (S n) s t K.
  Proof.
    intros L R. rewrite (truncated_nested (S n)), !sum_product, (Rplus_assoc (_ + _)), <- sum_plus.
    apply Rplus_le_compat; [apply Rplus_le_compat_l|]; apply sum_le.
    - intros b _. now apply Rmult_le_compat_l, (root_term n _ (fun y => K [] (b :: y))).
    - intros a _. setoid_rewrite Rmult_assoc. rewrite sum_scale, <- Rmult_plus_distr_l.
      apply Rmult_le_compat_l; [trivial|]. setoid_rewrite sum_product. setoid_rewrite Rmult_plus_distr_l.
      rewrite sum_plus. apply Rplus_le_compat; [now apply (root_term n _ (fun x => K (a :: x) []))|].
      right. setoid_rewrite <- (sum_scale (symbols G)). rewrite (sum_swap (ball G n)). apply sum_ext.
      intros b _.
      rewrite truncated_nested, <- sum_scale. apply sum_ext. intros. ring.
  Qed.

  Lemma truncated_root n s t K : (forall x y, 0 <= K x y) -> K [] [] <= truncated n s t K.
  Proof.
    intro. rewrite truncated_nested. eapply Rle_trans; [apply (root_term n t (K [])); auto|].
    apply (root_term n s (fun x => Σ y ∈ ball G n, product t y * K x y)).
    auto using sum_nonneg, Rmult_le_pos, product_nonneg.
  Qed.

  Variables (A : automata) (M : model G).
  Hypothesis D : described G A M.

  Definition joined (p : state) (x y : string) : Prop := exists k, In k (symbols G) /\ joins A k p x y.

  (** Strings that are not vertices have no edges, so leaving them out only improves the quotient. *)
  Lemma test_function_of_product mu n s : 0 <= mu ->
    mu * truncated n s s (fun x y => ⟦x = y⟧) <= truncated n s s (fun x y => ⟦joined (start A) x y⟧) ->
    exists l, test_function M mu l (product s).
  Proof.
    intros Mu quotient.
    set (l := filter (fun x => if excluded_middle_informative (vertex M x) then true else false) (ball G n)).
    assert (restrict : forall f, sum l f = Σ x ∈ ball G n, ⟦vertex M x⟧ * f x).
    { intro. unfold l, indicator. rewrite sum_filter. apply sum_ext. intros.
      destruct excluded_middle_informative; ring. }
    assert (moments : forall i, moment M l l (product s) (product s) i =
      truncated n s s (fun x y => ⟦vertex M x⟧ * ⟦vertex M y⟧ * paths M i x y)).
    { intro. unfold moment, form. rewrite restrict. apply sum_ext. intros.
      rewrite restrict, <- sum_scale. apply sum_ext. intros. ring. }
    assert (weight : forall i x y, 0 <= ⟦vertex M x⟧ * ⟦vertex M y⟧ * paths M i x y).
    { intros. repeat apply Rmult_le_pos; try apply sum_nonneg; intros; apply indicator_range. }
    exists l. split; rewrite ?moments.
    - intros x [_ V]%filter_In. now destruct excluded_middle_informative.
    - intro. apply product_nonneg.
    - eapply Rlt_le_trans; [|now apply truncated_root]. cbv beta.
      rewrite paths_zero, !indicator_true by auto using vertex_root. lra.
    - eapply Rle_trans; [|eapply Rle_trans; [exact quotient|]]; [apply Rmult_le_compat_l; trivial|];
        apply truncated_le; intros x y.
      + rewrite paths_zero. pose proof (indicator_range (x = y)).
        destruct (indicator_cases (vertex M x)) as [[_ ->]|[_ ->]],
          (indicator_cases (vertex M y)) as [[_ ->]|[_ ->]]; lra.
      + destruct (indicator_cases (joined (start A) x y)) as [[(k & K & J) ->]|[_ ->]]; [|trivial].
        apply (edge_joins G A M D k x y K) in J as [V <-].
        rewrite paths_one, !(indicator_true (vertex M _)), !Rmult_1_l by auto using vertex_act.
        eapply Rle_trans; [|apply (sum_term _ _ k); trivial; intros; apply indicator_range].
        cbv beta. rewrite indicator_true; [lra | reflexivity].
  Qed.
End Products.
