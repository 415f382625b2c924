(** * The upper bound

    Defines [check_upper], which follows both ends of every edge through the automaton of the weights.
    Proves that the costs then pass the Schur test ([upper_bound]). *)

From Rhocert Require Import Limit Schur Weights.
Local Open Scope R_scope.

Section UpperBound.
  Variables (G : presentation) (A : automata) (undo : symbol -> symbol) (X : weights) (high : bigZ).

  Let U := BigZ.Pos (unit X).
  Let state_after (s : state) (x : string) : state := fold_left (child X) x s.
  Let price s k := BigZ.Pos (cost X s k).

  (** Every vertex has an edge with step 0, so its total is checked there alone. *)
  Definition check_edge (s t : state) (k : symbol) : bool :=
    (U * U <=? price s k * price t (undo k))%bigZ && (k ≟ O ⟹ (big_sum (symbols G) (price s) <=? high)%bigZ).

  Definition check_upper : bool :=
    always
      (fun '(s, t, p) => map (fun '(a, b, q) => (child X s a, child X t b, q)) (moves A p))
      (fun '(s, t, p) =>
         forallb (fun '(a, b, k) => check_edge (state_after s (unpad a)) (state_after t (unpad b)) k)
           (endings A p))
      (origin X, origin X, start A).

  Lemma every_edge_checked k x y : check_upper = true -> joins A k (start A) x y ->
    check_edge (state_after (origin X) x) (state_after (origin X) y) k = true.
  Proof.
    intros (reached & initial & closed)%always_invariant J. revert initial.
    generalize (origin X) at 1 3. generalize (origin X).
    induction J as [p a b I|p a b q x y I _ IH]; intros t s [good onward]%closed.
    - unpack good. apply (good _ I).
    - apply IH, onward, in_map_iff. now exists (a, b, q).
  Qed.

  Theorem upper_bound (M : model G) : described G A M -> opposite M = undo -> (0 < degree G)%nat -> 0 < ⟨U⟩ ->
    check_upper = true -> grows_at_most G (⟨high⟩ / ⟨U⟩).
  Proof.
    intros D same_undo some_step Upos%Rinv_0_lt_compat checked.
    assert (one : ⟨U⟩ * / ⟨U⟩ = 1) by (apply Rinv_r; intro E; rewrite E, Rinv_0 in Upos; lra).
    assert (edge : forall x k, vertex M x -> In k (symbols G) ->
      check_edge (state_after (origin X) x) (state_after (origin X) (act M x k)) k = true).
    { intros. now apply every_edge_checked, (edge_joins G A M). }
    apply (schur_test M (fun x k => ⟨price (state_after (origin X) x) k⟩ / ⟨U⟩)).
    - intros. apply Rmult_le_pos; [apply value_natural | lra].
    - intros x k V K. destruct (andb_prop _ _ (edge x k V K)) as [product%value_le _].
      rewrite !value_mul in product. rewrite same_undo.
      apply (Rmult_le_compat_r (/ ⟨U⟩ * / ⟨U⟩)) in product; nra.
    - intros x V. assert (K : In O (symbols G)) by (apply in_seq; lia).
      destruct (andb_prop _ _ (edge x O V K)) as [_ total%value_le]. rewrite value_sum in total.
      unfold Rdiv. rewrite sum_scale_r. apply Rmult_le_compat_r; [lra | exact total].
  Qed.
End UpperBound.
