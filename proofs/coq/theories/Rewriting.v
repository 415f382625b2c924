(** * Derivations from the relators

    A [derivation] rewrites a word by numbered equations: the defining ones, then lemmas that were derived
    in the same way. Proves that the result equals the word in the group ([derives_equal]). *)

From Coq Require Import Uint63.
From Rhocert Require Export Table.

(** Positions and rules. Rule 2i reads equation i from left to right, and rule 2i + 1 backwards. *)
Definition derivation := list (nat * int).
Definition rules := table int (word * word).

(** A rule that does not apply changes nothing. *)
Definition apply_rule (known : rules) (w : word) '((position, rule) : nat * int) : word :=
  match find rule known with
  | Some (old, new) =>
      let tail := skipn position w in
      if firstn (length old) tail ≟ old then firstn position w ++ new ++ skipn (length old) tail else w
  | None => w
  end.

Definition derive (known : rules) (w : word) (d : derivation) : word := fold_left (apply_rule known) d w.

Definition add_equation '((known, next) : rules * int) (u v : word) : rules * int :=
  (insert next (u, v) (insert (next + 1) (v, u) known), next + 2)%uint63.

Section Rewriting.
  Variable G : presentation.

  Definition rules_of (lemmas : list (word * derivation)) : rules :=
    let axioms := fold_left (fun state w => add_equation state w []) (defining G) (Leaf, 0%uint63) in
    fst (fold_left (fun state '(w, d) => add_equation state w (derive (fst state) w d)) lemmas axioms).

  Definition true_rules (known : rules) : Prop := forall n u v, In (n, (u, v)) (entries known) -> equal G u v.

  Lemma derive_equal known d : true_rules known -> forall w, equal G w (derive known w d).
  Proof.
    intro T. induction d as [|[position rule] d IH]; intro w; [reflexivity|].
    etransitivity; [|apply IH]. unfold apply_rule.
    destruct (find rule known) as [[old new]|] eqn:E; [|reflexivity]. apply find_entries, T in E.
    destruct (_ ≟ _) eqn:found; [|reflexivity]. apply same_true in found.
    rewrite <- E. rewrite <- found at 1. now rewrite !firstn_skipn.
  Qed.

  Lemma add_equation_true state u v :
    true_rules (fst state) -> equal G u v -> true_rules (fst (add_equation state u v)).
  Proof.
    destruct state. intros T E n u' v' [[= _ <- <-]|[[= _ <- <-]|I]%insert_entries]%insert_entries; try easy.
    apply (T _ _ _ I).
  Qed.

  Lemma rules_of_true lemmas : true_rules (rules_of lemmas).
  Proof.
    unfold rules_of. apply fold_invariant; [|apply fold_invariant; [|easy]].
    - intros state [w d] _ T. now apply add_equation_true, derive_equal.
    - intros state w D T. now apply add_equation_true, defining_trivial.
  Qed.

  Theorem derives_equal lemmas u d v : derive (rules_of lemmas) u d ≟ v = true -> equal G u v.
  Proof. intros <-%same_true. apply derive_equal, rules_of_true. Qed.
End Rewriting.
