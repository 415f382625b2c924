(** * Every vertex has an edge for every step

    A cover is the acceptor's state after a string, with the states that the multiplier can then be in.
    Defines [check_covers], the subset construction, and proves [edges_exist]. *)

From Coq Require Import Uint63.
From Rhocert Require Export Automata.

(** Insertion into an increasing list, so that each set has one spelling. *)
Fixpoint add_state (p : state) (l : list state) : list state :=
  match l with
  | [] => [p]
  | q :: rest => match Uint63.compare p q with Lt => p :: l | Eq => l | Gt => q :: add_state p rest end
  end.

Lemma add_state_In p q l : In q (add_state p l) -> In q (p :: l).
Proof. induction l as [|r l]; simpl in *; [|destruct (Uint63.compare p r); simpl]; tauto. Qed.

Section Covers.
  Variables (G : presentation) (A : automata).

  Definition targets (ps : list state) (a : symbol) : list state :=
    fold_right add_state [] (map snd (filter (fun '(a', _, _) => a' ≟ a) (flat_map (moves A) ps))).

  Lemma targets_In ps a q : In q (targets ps a) -> exists p b, In p ps /\ In (a, b, q) (moves A p).
  Proof.
    assert (sorted : forall l, In q (fold_right add_state [] l) -> In q l).
    { induction l; simpl; [easy|]. intros [|]%add_state_In; auto. }
    intros ([[a' b] q'] & <- & [(p & ?)%in_flat_map ->%same_true]%filter_In)%sorted%in_map_iff. eauto.
  Qed.

  (** The steps for which some state of ps can end on a. *)
  Definition labels (ps : list state) (a : padded) : list symbol :=
    map snd (filter (fun '(a', _, _) => a' ≟ a) (flat_map (endings A) ps)).

  Definition covered (k : symbol) (ps : list state) (x : string) : Prop :=
    exists p y, In p ps /\ joins A k p x y.

  Lemma labels_covered k ps a : In k (labels ps a) -> covered k ps (unpad a).
  Proof.
    intros ([[a' b] k'] & <- & [(p & ? & ?)%in_flat_map ->%same_true]%filter_In)%in_map_iff.
    exists p, (unpad b). split; now try constructor.
  Qed.

  Lemma targets_covered k ps a x : covered k (targets ps a) x -> covered k ps (a :: x).
  Proof. intros (q & y & (p & b & ? & ?)%targets_In & ?). exists p, (b :: y). eauto using joins. Qed.

  Definition all_steps (l : list symbol) : bool := forallb (fun k => member k l) (symbols G).

  Lemma all_steps_In l k : all_steps l = true -> In k (symbols G) -> In k l.
  Proof. unfold all_steps. intros H K. unpack H. now apply member_In, H. Qed.

  Definition check_covers : bool :=
    all_steps (labels [start A] None) &&
    always
      (fun '(q, ps) =>
         flat_map (fun a => match next A q a with Some q' => [(q', targets ps a)] | None => [] end)
           (symbols G))
      (fun '(q, ps) =>
         forallb (fun a => next A q a ⟹ all_steps (labels ps (Some a) ++ labels (targets ps a) None))
           (symbols G))
      (first A, [start A]).

  Theorem edges_exist : check_covers = true ->
    forall k x, In k (symbols G) -> accepts G A (first A) x -> exists y, joins A k (start A) x y.
  Proof.
    intros [at_root (reached & initial & closed)%always_invariant]%andb_prop k x K X.
    enough (covered k [start A] x) as (p & y & [<-|[]] & ?) by eauto.
    destruct x as [|a x]; [now apply (labels_covered k _ None), all_steps_In|].
    revert a X initial. generalize (first A) [start A].
    induction x as [|b x IH]; intros q ps a (S & q' & N & X) [good onward]%closed.
    - unpack good. specialize (good a S). rewrite N in good.
      apply (all_steps_In _ k), in_app_or in good as [E%labels_covered|E%labels_covered];
        auto using targets_covered.
    - apply targets_covered, (IH q'), onward, in_flat_map; [assumption|]. exists a. rewrite N. simpl. auto.
  Qed.
End Covers.
