(** * Words and strings

    A [symbol] is the number of a step, and a [string] of symbols spells a word over S. Proves that
    [equal] has cancellation, that W(n) is a sum over strings ([W_sum]), and the rules for summing over
    the strings of one length and over a [ball]. *)

From Rhocert Require Export Sums Statement.
Local Open Scope R_scope.

Definition symbol := nat.
Definition string := list symbol.

Global Instance equal_equivalence G : Equivalence (equal G).
Proof. split; red; eauto using equal. Qed.

Global Instance app_proper G : Proper (equal G ==> equal G ==> equal G) (@app letter).
Proof. repeat intro. now apply equal_app. Qed.

Section Words.
  Variable G : presentation.

  (** The words that the presentation declares trivial. *)
  Definition defining : list word := map (fun x => [x; x⁻¹]) (alphabet G) ++ relators G.

  Lemma defining_trivial w : In w defining -> equal G w [].
  Proof. intros [(x & <- & ?)%in_map_iff|?]%in_app_or; now constructor. Qed.

  Lemma cancel_left u v w : incl u (alphabet G) -> equal G (u ++ v) (u ++ w) -> equal G v w.
  Proof.
    induction u as [|x u IH]; [easy|]. intros [X U]%incl_cons_inv E. apply (IH U).
    assert (undo : equal G ([x⁻¹] ++ [x]) []).
    { apply in_flat_map in X as (i & ? & [<-|[<-|[]]]); apply equal_cancel, in_flat_map; exists i; simpl;
        auto. }
    change (equal G ([] ++ u ++ v) ([] ++ u ++ w)). rewrite <- undo, <- !app_assoc. now apply equal_app.
  Qed.

  Definition symbols : list symbol := seq 0 (degree G).
  Definition over (w : string) : Prop := Forall (fun a => In a symbols) w.
  Definition step (a : symbol) : letter := nth a (steps G) (Gen 0).
  Definition spell (w : string) : word := map step w.

  Lemma spell_app u v : spell (u ++ v) = spell u ++ spell v.
  Proof. apply map_app. Qed.

  Lemma spell_symbols : spell symbols = steps G.
  Proof.
    unfold spell, symbols, step, degree. induction (steps G) as [|x l IH]; [reflexivity|].
    cbn [length seq map]. rewrite <- seq_shift, map_map. simpl. f_equal. exact IH.
  Qed.

  Lemma sum_symbols_const c : Σ a ∈ symbols, c = INR (degree G) * c.
  Proof. unfold symbols. now rewrite sum_const, seq_length. Qed.

  Definition extend (l : list string) : list string := flat_map (fun a => map (cons a) l) symbols.

  Lemma sum_extend l f : sum (extend l) f = Σ a ∈ symbols, Σ w ∈ l, f (a :: w).
  Proof. unfold extend. rewrite sum_flat_map. now setoid_rewrite sum_map. Qed.

  (** The strings of length n, and those of length at most n. *)
  Fixpoint strings (n : nat) : list string := match n with O => [[]] | S m => extend (strings m) end.
  Fixpoint ball (n : nat) : list string := [] :: match n with O => [] | S m => extend (ball m) end.

  Lemma strings_over n : forall w, In w (strings n) -> over w /\ length w = n.
  Proof.
    induction n as [|n IH]; simpl; intro w.
    - intros [<-|[]]. repeat constructor.
    - intros (a & ? & (v & <- & [? <-]%IH)%in_map_iff)%in_flat_map. now repeat constructor.
  Qed.

  Lemma sum_strings_app n m f : sum (strings (n + m)) f = Σ u ∈ strings n, Σ v ∈ strings m, f (u ++ v).
  Proof.
    revert f. induction n as [|n IH]; intro f; simpl; [now rewrite Rplus_0_r|].
    rewrite !sum_extend. now setoid_rewrite IH.
  Qed.

  Lemma sum_ball n f : sum (ball (S n)) f = f [] + Σ a ∈ symbols, Σ w ∈ ball n, f (a :: w).
  Proof. cbn [ball sum]. now rewrite sum_extend. Qed.

  Lemma ball_nil n : In [] (ball n).
  Proof. destruct n; now left. Qed.

  Lemma sum_words n : forall f, sum (words G n) f = Σ w ∈ strings n, f (spell w).
  Proof.
    induction n as [|n IH]; intro f; [reflexivity|]. simpl.
    rewrite sum_extend, sum_flat_map, <- spell_symbols. unfold spell at 1. rewrite sum_map.
    apply sum_ext. intros. now rewrite sum_map, IH.
  Qed.

  Lemma W_sum n : INR (W G n) = Σ w ∈ strings n, ⟦equal G (spell w) []⟧.
  Proof.
    unfold W. rewrite <- (Rmult_1_r (INR _)), <- sum_const, sum_filter, sum_words. apply sum_ext. intros w _.
    unfold is_trivial, indicator. now destruct ClassicalDescription.excluded_middle_informative.
  Qed.
End Words.
