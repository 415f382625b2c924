(** * Composing relations between strings

    Defines pair automata, which read two strings in step, and the automaton of [equality]. Defines
    [composes], a search in the product of three of them, and proves that the composite of the first two
    relations then lies in the third ([composes_related]). *)

From Coq Require Import Uint63.
From Rhocert Require Export Automata.

Record pair_automaton :=
  { initial : state; final : state; transitions : state -> list (padded * padded * state) }.

Fixpoint runs (X : pair_automaton) (n : nat) (p : state) (x y : string) : Prop :=
  match n with
  | O => p = final X /\ x = [] /\ y = []
  | S m => exists q, In (hd_error x, hd_error y, q) (transitions X p) /\ runs X m q (tl x) (tl y)
  end.

(** X accepts the two strings, padded to any length that is great enough. *)
Definition related_from X p x y : Prop := exists N, forall n, N <= n -> runs X n p x y.
Definition related X := related_from X (initial X).

Lemma related_final X : In (None, None, final X) (transitions X (final X)) -> related_from X (final X) [] [].
Proof. intro. exists 0. intros n _. induction n; simpl; eauto. Qed.

Lemma related_step X p q x y :
  In (hd_error x, hd_error y, q) (transitions X p) -> related_from X q (tl x) (tl y) -> related_from X p x y.
Proof. intros ? [N H]. exists (S N). intros [|n] ?; [lia|]. exists q. split; [|apply H]; trivial; lia. Qed.

Section Composition.
  Variables X Y Z : pair_automaton.

  (** [None] is the dead state. *)
  Definition follow (r : option state) (a c : padded) : option state :=
    match r with
    | Some r => option_map snd (List.find (fun arrow => fst arrow ≟ (a, c)) (transitions Z r))
    | None => None
    end.

  Definition composes : bool :=
    always
      (fun '(p, q, r) =>
         let second := transitions Y q in
         flat_map (fun '(a, b, p') =>
           flat_map (fun '(b', c, q') => if b ≟ b' then [(p', q', follow r a c)] else []) second)
             (transitions X p))
      (fun '(p, q, r) => (p, q) ≟ (final X, final Y) ⟹ r ≟ Some (final Z))
      (initial X, initial Y, Some (initial Z)).

  Theorem composes_related x y z : composes = true -> related X x y -> related Y y z -> related Z x z.
  Proof.
    intros (reached & begins & closed)%always_invariant [N HX] [N' HY]. exists (N + N'). intros n ?.
    enough (step : forall n p q r x y z, reached (p, q, r) -> runs X n p x y -> runs Y n q y z ->
      exists r', r = Some r' /\ runs Z n r' x z).
    { destruct (step n _ _ _ x y z begins) as (r & [= <-] & ?); [apply HX | apply HY |]; trivial; lia. }
    clear - closed. induction n as [|n IH]; intros p q r x y z [good onward]%closed.
    - intros (-> & -> & ->) (-> & _ & ->). rewrite same_refl in good.
      apply same_true in good. now exists (final Z).
    - intros (p' & P & RX) (q' & Q & RY).
      destruct (IH p' q' (follow r (hd_error x) (hd_error z)) (tl x) (tl y) (tl z)) as (r' & F & ?); trivial.
      { apply onward, in_flat_map. eexists. split; [exact P|]. apply in_flat_map. eexists. split; [exact Q|].
        cbv beta iota. rewrite same_refl. now left. }
      destruct r as [r|]; [|easy]. unfold follow in F.
      destruct (List.find _ _) as [[label r'']|] eqn:E; [|easy].
      apply find_some in E as [? L%same_true]. injection F as ->. simpl in L. subst label.
      exists r. split; [reflexivity|]. now exists r'.
  Qed.
End Composition.

Section Equality.
  Variable G : presentation.

  Definition equality : pair_automaton := {|
    initial := 0%uint63;
    final := 1%uint63;
    transitions p :=
      (None, None, 1%uint63) :: if p ≟ 0%uint63 then map (fun a => (Some a, Some a, p)) (symbols G) else []
  |}.

  Lemma equality_refl x : over G x -> related equality x x.
  Proof.
    induction 1 as [|a x ? _ IH].
    - eapply related_step; [now left|]. apply (related_final equality). now left.
    - eapply related_step; [right|exact IH]. apply in_map_iff. now exists a.
  Qed.

  Lemma equality_eq x y : related equality x y -> x = y.
  Proof.
    intros [n H]. specialize (H n (le_n n)). revert x y H. generalize (initial equality).
    induction n as [|n IH]; intros p x y; [now intros (_ & -> & ->)|]. intros (q & I & tails%IH).
    assert (hd_error x = hd_error y).
    { destruct I as [|I]; [congruence|]. destruct (p ≟ _); [|easy]. apply in_map_iff in I as (a & ? & _).
      congruence. }
    destruct x, y; simpl in *; congruence.
  Qed.
End Equality.
