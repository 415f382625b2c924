(** * What the theorems say

    Presented groups, the number W(n) of trivial words of length n over a set S of steps, and the
    spectral radius ρ = limsup W(n)^(1/n) / |S| of the simple random walk. Only the standard library is
    imported: to know what [encloses G x y] means, read this file and the definition of [G]. *)

From Coq Require Import List Reals ClassicalDescription.
Import ListNotations.

(** Generator number i, or its inverse. *)
Inductive letter := Gen (i : nat) | Inv (i : nat).
Definition word := list letter.

Definition inverse (x : letter) : letter := match x with Gen i => Inv i | Inv i => Gen i end.
Notation "x ⁻¹" := (inverse x) (at level 1, format "x ⁻¹").

(** The group ⟨Gen 0, ..., Gen (rank - 1) | relators⟩, with the steps S of the walk. Each entry of
    [steps] is taken with the same probability, so an involution is listed once. *)
Record presentation := { rank : nat; relators : list word; steps : list letter }.

Section Group.
  Variable G : presentation.

  Definition alphabet : list letter := flat_map (fun i => [Gen i; Inv i]) (seq 0 (rank G)).
  Definition degree : nat := length (steps G).

  (** Equality in the group: the least congruence that makes each x x⁻¹ and each relator empty. *)
  Inductive equal : word -> word -> Prop :=
  | equal_cancel x : In x alphabet -> equal [x; x⁻¹] []
  | equal_relator r : In r (relators G) -> equal r []
  | equal_refl u : equal u u
  | equal_sym u v : equal u v -> equal v u
  | equal_trans u v w : equal u v -> equal v w -> equal u w
  | equal_app u u' v v' : equal u u' -> equal v v' -> equal (u ++ v) (u' ++ v').

  (** All words of length n over S. *)
  Fixpoint words (n : nat) : list word :=
    match n with
    | 0 => [[]]
    | S m => flat_map (fun x => map (cons x) (words m)) (steps G)
    end.

  Definition is_trivial (w : word) : bool :=
    if excluded_middle_informative (equal w []) then true else false.

  Definition W (n : nat) : nat := length (filter is_trivial (words n)).

  Local Open Scope R_scope.

  (** k^(1/n). The library's [Rpower] is meant for positive bases only. *)
  Definition root (n k : nat) : R := if (k =? 0)%nat then 0 else Rpower (INR k) (1 / INR n).

  Definition is_limsup (a : nat -> R) (l : R) : Prop :=
    (forall y, l < y -> exists N, forall n, (N <= n)%nat -> a n < y) /\
    (forall x, x < l -> forall N, exists n, (N <= n)%nat /\ x < a n).

  Definition is_spectral_radius (rho : R) : Prop :=
    is_limsup (fun n => root n (W n) / INR degree) rho.

  Definition encloses (lower upper : R) : Prop :=
    exists rho, is_spectral_radius rho /\ lower <= rho <= upper.
End Group.
