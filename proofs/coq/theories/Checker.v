(** * The checker

    Defines a [certificate] and the function [check], and proves that acceptance implies both bounds
    ([check_sound]). The presentation and the claim are arguments of [check], not parts of the certificate. *)

From Coq Require Import QArith Qround Qreals.
From Rhocert Require Import Limit Schur Cayley Weights UpperBound LowerBound Polynomial.
Local Open Scope R_scope.

Inductive witness := ByWeights (X : weights) | ByRanks (level : state -> nat).

Record certificate := { structure_of :> structure; witness_of : witness }.

Section Checker.
  Variables (G : presentation) (lower upper : Q) (c : certificate).

  (** A bound on ρ as a bound on the adjacency operator, in multiples of 1 / unit. *)
  Definition scaled (X : weights) (bound : Q) : Q :=
    bound * inject_Z (Z.of_nat (degree G) * BigN.to_Z (unit X)).

  Definition positive_unit (X : weights) : bool := (1 <=? BigZ.Pos (unit X))%bigZ.

  Definition check_below : bool :=
    match witness_of c with
    | ByWeights X => positive_unit X && check_lower G c X (BigZ.of_Z (Qceiling (scaled X lower)))
    | ByRanks level => Qle_bool lower 1 && check_ranks G c level
    end.

  Definition check_above : bool :=
    if Qle_bool 1 upper then true else
    match witness_of c with
    | ByWeights X => positive_unit X && check_upper G c (undo G c) X (BigZ.of_Z (Qfloor (scaled X upper)))
    | ByRanks _ => false
    end.

  Definition check : bool := (0 <? degree G)%nat && check_structure G c && check_below && check_above.

  Lemma unit_positive X : positive_unit X = true -> 0 < ⟨BigZ.Pos (unit X)⟩.
  Proof. intros H%value_le. rewrite value_1 in H. lra. Qed.

  Lemma Q2R_integer z : Q2R (inject_Z z) = IZR z.
  Proof. unfold Q2R. simpl. field. Qed.

  Lemma scaled_value X bound : 0 < ⟨BigZ.Pos (unit X)⟩ ->
    Q2R bound * INR (degree G) = Q2R (scaled X bound) / ⟨BigZ.Pos (unit X)⟩.
  Proof.
    intro. unfold scaled. rewrite Q2R_mult, Q2R_integer, mult_IZR, <- INR_IZR_INZ.
    change (IZR (BigN.to_Z (unit X))) with ⟨BigZ.Pos (unit X)⟩. field. lra.
  Qed.

  Lemma value_integer z : ⟨BigZ.of_Z z⟩ = Q2R (inject_Z z).
  Proof. unfold value. now rewrite BigZ.spec_of_Z, Q2R_integer. Qed.

  Lemma below_sound M :
    described G c M -> check_below = true -> grows_at_least G (Q2R lower * INR (degree G)).
  Proof.
    unfold check_below. intros D H. destruct (witness_of c) as [X|level]; apply andb_prop in H as [H checked].
    - apply unit_positive in H. eapply grows_at_least_weaken; [|eapply lower_bound; eassumption].
      rewrite (scaled_value X), value_integer by assumption.
      apply Rmult_le_compat_r; [now left; apply Rinv_0_lt_compat | apply Qle_Rle, Qle_ceiling].
    - eapply grows_at_least_weaken; [|eapply polynomial_bound; eassumption].
      apply Qle_bool_imp_le, Qle_Rle in H. pose proof (pos_INR (degree G)). nra.
  Qed.

  Lemma above_sound M : described G c M -> opposite M = undo G c -> (0 < degree G)%nat ->
    check_above = true -> grows_at_most G (Q2R upper * INR (degree G)).
  Proof.
    unfold check_above. intros D ? ? checked. destruct (Qle_bool 1 upper) eqn:H1.
    - eapply grows_at_most_weaken; [|apply (trivial_bound M)].
      apply Qle_bool_imp_le, Qle_Rle in H1. pose proof (pos_INR (degree G)). nra.
    - destruct (witness_of c) as [X|]; [|easy]. apply andb_prop in checked as [?%unit_positive checked].
      eapply grows_at_most_weaken; [|eapply upper_bound; eassumption].
      rewrite (scaled_value X), value_integer by assumption.
      apply Rmult_le_compat_r; [now left; apply Rinv_0_lt_compat | apply Qle_Rle, Qfloor_le].
  Qed.

  Theorem check_sound : check = true -> encloses G (Q2R lower) (Q2R upper).
  Proof.
    intros [[[?%Nat.ltb_lt (M & ? & ?)%structure_model]%andb_prop ?]%andb_prop ?]%andb_prop.
    apply encloses_of_growth; eauto using below_sound, above_sound.
  Qed.
End Checker.
