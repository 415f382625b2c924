(** * Strings that lead back to where they start

    Defines [leads], a path of the multiplier's edges. A list of products builds pair automata for longer
    and longer strings, and a closing composes two of them into equality. Proves that every path along a
    string in [closed_strings] is closed ([closed_strings_close]). *)

From Coq Require Import Uint63.
From Rhocert Require Export Relations.

Record closings := {
  (** Relation k < d is the step k, relation d is equality, and each product adds one more. *)
  products : list (nat * nat * pair_automaton);
  pairs_to_close : list (nat * nat)
}.

Section Closings.
  Variables (G : presentation) (A : automata).
  Hypothesis joins_accepted : forall k x y, joins A k (start A) x y -> accepts G A (first A) x.

  Fixpoint leads (w x z : string) : Prop :=
    match w with
    | [] => accepts G A (first A) x /\ x = z
    | k :: rest => exists y, joins A k (start A) x y /\ leads rest y z
    end.

  Lemma leads_app u v z : forall x, leads (u ++ v) x z -> exists y, leads u x y /\ leads v y z.
  Proof.
    induction u as [|k u IH]; simpl.
    - intros x L. exists x. repeat split; trivial. destruct v; [apply L | destruct L as (? & ? & _); eauto].
    - intros x (y & ? & (y' & ? & ?)%IH). eauto.
  Qed.

  (** The multiplier for one step. Like the certificate's other pair automata, it reads one padding on both
      sides before it is final. Any numbers would be sound for its two new states; these are unused. *)
  Let ended : state := (max_int - 1)%uint63.
  Let done : state := max_int.

  Definition multiplier (k : symbol) : pair_automaton := {|
    initial := start A;
    final := done;
    transitions p :=
      (if p ≟ ended || p ≟ done then [(None, None, done)] else []) ++
      map (fun '(a, b, _) => (a, b, if (a, b) ≟ (None, None) then done else ended))
        (filter (fun ending => snd ending ≟ k) (endings A p)) ++
      map (fun '(a, b, q) => (Some a, Some b, q)) (moves A p)
  |}.

  Lemma multiplier_related k p x y : joins A k p x y -> related_from (multiplier k) p x y.
  Proof.
    assert (from_done : related_from (multiplier k) done [] [])
      by (apply (related_final (multiplier k)); now left).
    assert (from_ended : related_from (multiplier k) ended [] [])
      by (apply related_step with done; [now left | easy]).
    induction 1 as [p a b I|p a b q x y I _ IH].
    - apply related_step with (if (a, b) ≟ (None, None) then done else ended); [|now destruct a, b].
      apply in_or_app. right. apply in_or_app. left. apply in_map_iff. exists (a, b, k).
      rewrite filter_In, same_eq. now destruct a, b.
    - apply related_step with q; [|exact IH].
      do 2 (apply in_or_app; right). apply in_map_iff. now exists (a, b, q).
  Qed.

  (** A string, and an automaton that is meant to accept the ends of all paths along it. *)
  Definition named : Type := string * pair_automaton.
  Definition contains_paths '((w, X) : named) : Prop := forall x z, leads w x z -> related X x z.

  Definition unit_relation : named := ([], equality G).

  Lemma unit_contains_paths : contains_paths unit_relation.
  Proof. intros x z [?%accepts_over <-]. now apply equality_refl. Qed.

  (** The product of the relations i and j, or the empty string if Z fails to contain it. *)
  Definition product (known : list named) (i j : nat) (Z : pair_automaton) : named :=
    let (u, X) := nth i known unit_relation in
    let (v, Y) := nth j known unit_relation in
    if composes X Y Z then (u ++ v, Z) else unit_relation.

  Lemma product_contains_paths known i j Z :
    Forall contains_paths known -> contains_paths (product known i j Z).
  Proof.
    rewrite Forall_forall. intro K.
    assert (H : forall n, contains_paths (nth n known unit_relation)).
    { intro n. destruct (nth_in_or_default n known unit_relation) as [| ->]; auto using unit_contains_paths. }
    unfold product. generalize (H i) (H j). destruct (nth i _ _) as [u X], (nth j _ _) as [v Y]. intros HX HY.
    destruct (composes X Y Z) eqn:E; [|apply unit_contains_paths].
    intros x z (y & ? & ?)%leads_app. eapply composes_related; eauto.
  Qed.

  Definition relations (C : closings) : list named :=
    fold_left (fun known '(i, j, Z) => known ++ [product known i j Z]) (products C)
      (map (fun k => ([k], multiplier k)) (symbols G) ++ [unit_relation]).

  Lemma relations_contain_paths C : Forall contains_paths (relations C).
  Proof.
    unfold relations. apply fold_invariant.
    - intros known [[i j] Z] _ K. apply Forall_app. auto using product_contains_paths.
    - apply Forall_app. split; [|auto using unit_contains_paths].
      apply Forall_map, Forall_forall. intros k _ x z (y & ? & _ & <-). now apply multiplier_related.
  Qed.

  Definition closed_strings (C : closings) : list string :=
    let known := relations C in map (fun '(i, j) => fst (product known i j (equality G))) (pairs_to_close C).

  Theorem closed_strings_close C w x z : In w (closed_strings C) -> leads w x z -> x = z.
  Proof.
    intros ([i j] & <- & _)%in_map_iff L. apply (equality_eq G).
    generalize (product_contains_paths _ i j (equality G) (relations_contain_paths C)). revert L.
    unfold product. destruct (nth i _ _), (nth j _ _), (composes _ _ _); simpl; auto.
  Qed.
End Closings.
