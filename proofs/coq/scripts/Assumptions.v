(** * What the results assume

    Prints every axiom and primitive under the main theorems, for scripts/trusted to judge. *)

From Rhocert Require Checker Meaning Genus2.

Definition results :=
  (Genus2.genus_2, Genus2.theorem_1_1, Checker.check_sound, Meaning.words_complete, Meaning.words_count,
   Meaning.root_is_root, Meaning.encloses_every, Meaning.integers_W).

Print Assumptions results.
