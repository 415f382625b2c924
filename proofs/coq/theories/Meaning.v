(** * The statement means what it says

    Tests the definitions of Statement.v against what they should mean. Proves that [words] lists each word
    once, that [equal] words act alike in every action of the group, that [root] is the n-th root, that
    a presentation has at most one spectral radius, and that the order of the steps does not matter. Counts
    some trivial words in ℤ. *)

From Coq Require Import Permutation.
From Rhocert Require Import Words Limit.
Local Open Scope R_scope.

Section Meaning.
  Variable G : presentation.

  Theorem words_complete n : forall w, In w (words G n) <-> length w = n /\ incl w (steps G).
  Proof.
    induction n as [|n IH]; intro w; simpl.
    - split; [now intros [<-|[]] | destruct w; [auto | easy]].
    - rewrite in_flat_map. setoid_rewrite in_map_iff. setoid_rewrite IH. split.
      + intros (x & ? & v & <- & <- & ?). auto using incl_cons.
      + destruct w as [|x v]; [easy|]. intros [[= ?] []%incl_cons_inv]. eauto 6.
  Qed.

  (** There are |S|ⁿ words over S, so none is listed twice unless a step is. *)
  Theorem words_count n : length (words G n) = (degree G ^ n)%nat.
  Proof.
    induction n as [|n IH]; [reflexivity|]. simpl. rewrite <- IH. unfold degree. clear IH.
    induction (steps G) as [|x l L]; [reflexivity|].
    simpl. rewrite app_length, map_length. f_equal. exact L.
  Qed.

  (** Equal words act alike whenever the defining words act trivially, so [equal] is not too coarse. *)
  Theorem equal_acts_alike {X} (act : X -> letter -> X) :
    (forall w x, In w (defining G) -> fold_left act w x = x) ->
    forall u v, equal G u v -> forall x, fold_left act u x = fold_left act v x.
  Proof.
    intro fixes. induction 1 as [s| | | | |u u' v v' _ U _ V]; intro x; try congruence.
    - apply fixes, in_or_app. left. apply in_map_iff. eauto.
    - apply fixes, in_or_app. now right.
    - now rewrite !fold_left_app, U, V.
  Qed.

  Theorem root_is_root n k : (1 <= n)%nat -> 0 <= root n k /\ root n k ^ n = INR k.
  Proof. auto using root_nonneg, root_pow. Qed.

  Theorem spectral_radius_unique rho rho' :
    is_spectral_radius G rho -> is_spectral_radius G rho' -> rho = rho'.
  Proof.
    enough (forall x y, is_spectral_radius G x -> is_spectral_radius G y -> x <= y) by auto using Rle_antisym.
    intros x y [_ often_above] [finally_below _]. apply Rnot_lt_le. intro.
    destruct (finally_below ((x + y) / 2)) as [N below]; [lra|].
    destruct (often_above ((x + y) / 2) ltac:(lra) N) as (n & ?%below & ?). lra.
  Qed.

  Corollary encloses_every lower upper rho :
    encloses G lower upper -> is_spectral_radius G rho -> lower <= rho <= upper.
  Proof. intros (rho' & R' & ?) R. now rewrite (spectral_radius_unique _ _ R R'). Qed.

  Lemma encloses_weaken x y lower upper :
    encloses G x y -> lower <= x -> y <= upper -> encloses G lower upper.
  Proof. intros (rho & ? & ?) ? ?. exists rho. split; [assumption | lra]. Qed.
End Meaning.

Lemma sum_permutation {A} (l m : list A) f : Permutation l m -> sum l f = sum m f.
Proof. induction 1; simpl; lra. Qed.

Section Reordering.
  Variables (G : presentation) (reordered : list letter).
  Hypothesis same_steps : Permutation (steps G) reordered.
  Let G' := {| rank := rank G; relators := relators G; steps := reordered |}.

  Lemma words_reordered n : forall f, sum (words G n) f = sum (words G' n) f.
  Proof.
    induction n as [|n IH]; intro f; [reflexivity|]. simpl. rewrite !sum_flat_map.
    setoid_rewrite sum_map. setoid_rewrite IH. now apply sum_permutation.
  Qed.

  Lemma W_reordered n : W G n = W G' n.
  Proof.
    assert (same_group : forall u v, equal G u v <-> equal G' u v).
    { split; induction 1; eauto using equal. }
    assert (count : forall l : list word, INR (length l) = Σ w ∈ l, 1) by (intro; rewrite sum_const; lra).
    apply INR_eq. unfold W. rewrite !count, !sum_filter, words_reordered. apply sum_ext. intros w _.
    unfold is_trivial. specialize (same_group w []).
    do 2 destruct ClassicalDescription.excluded_middle_informative; tauto.
  Qed.

  Theorem encloses_reordered lower upper : encloses G lower upper -> encloses G' lower upper.
  Proof.
    unfold encloses, is_spectral_radius, is_limsup, degree. setoid_rewrite W_reordered.
    now rewrite (Permutation_length same_steps).
  Qed.
End Reordering.

Section Integers.
  Let integers := {| rank := 1; relators := []; steps := [Gen 0; Inv 0] |}.
  Let shift (z : Z) (x : letter) : Z := match x with Gen _ => z + 1 | Inv _ => z - 1 end%Z.

  Lemma unbalanced_not_trivial w : fold_left shift w 0%Z <> 0%Z -> is_trivial integers w = false.
  Proof.
    intro moved. unfold is_trivial.
    destruct ClassicalDescription.excluded_middle_informative as [E|]; [|reflexivity].
    contradict moved. apply (equal_acts_alike integers shift) with (2 := E).
    intros v z [<-|[<-|[]]]; simpl; lia.
  Qed.

  Lemma cancelling_trivial x y : In x (alphabet integers) -> y = x⁻¹ -> is_trivial integers [x; y] = true.
  Proof.
    intros ? ->. unfold is_trivial.
    destruct ClassicalDescription.excluded_middle_informative as [|[]]; now constructor.
  Qed.

  Example integers_W : W integers 2 = 2%nat /\ W integers 3 = 0%nat.
  Proof.
    unfold W. simpl. rewrite (cancelling_trivial (Gen 0) (Inv 0)),
      (cancelling_trivial (Inv 0) (Gen 0)) by (simpl; auto).
    now rewrite !unbalanced_not_trivial.
  Qed.
End Integers.
