(** * Models of the Cayley graph

    A [model] is a set of strings, the vertices, on which the symbols act so that a string closes up
    exactly when it spells a trivial word. Defines walks and their numbers [paths]. Proves that W(n)
    counts the closed walks at any vertex ([paths_closed]) and that walks can be reversed. *)

From Rhocert Require Export Words.
Local Open Scope R_scope.

Record model (G : presentation) := {
  vertex : string -> Prop;
  act : string -> symbol -> string;
  opposite : symbol -> symbol;
  vertex_root : vertex [];
  vertex_act x a : vertex x -> vertex (act x a);
  opposite_involution a : In a (symbols G) -> In (opposite a) (symbols G) /\ opposite (opposite a) = a;
  act_opposite x a : In a (symbols G) -> act (act x a) (opposite a) = x;
  closed_iff_trivial x w : vertex x -> over G w -> fold_left act w x = x <-> equal G (spell G w) []
}.
Arguments vertex {G}.
Arguments act {G}.
Arguments opposite {G}.

Section Walks.
  Context {G : presentation} (M : model G).

  Definition walk (x w : string) : string := fold_left (act M) w x.
  Definition reverse (w : string) : string := rev (map (opposite M) w).

  Lemma walk_app x u v : walk x (u ++ v) = walk (walk x u) v.
  Proof. apply fold_left_app. Qed.

  Lemma walk_vertex w : forall x, vertex M x -> vertex M (walk x w).
  Proof. induction w; simpl; auto using vertex_act. Qed.

  Lemma walk_reverse w : over G w -> forall x y, walk x w = y <-> walk y (reverse w) = x.
  Proof.
    induction 1 as [|a w A _ IH]; intros x y; [easy|].
    change (walk (act M x a) w = y <-> walk y (reverse w ++ [opposite M a]) = x).
    rewrite walk_app, IH. simpl. destruct (opposite_involution G M a A) as [? twice]. split.
    - intros ->. now apply act_opposite.
    - intros <-. rewrite <- twice at 2. now rewrite act_opposite.
  Qed.

  Lemma sum_opposite f : Σ a ∈ symbols G, f (opposite M a) = sum (symbols G) f.
  Proof.
    assert (once : NoDup (symbols G)) by apply seq_NoDup.
    transitivity (Σ a ∈ symbols G, Σ b ∈ symbols G, ⟦opposite M a = b⟧ * f b).
    { apply sum_ext. intros. rewrite sum_indicator; trivial. now apply opposite_involution. }
    rewrite sum_swap. apply sum_ext. intros b B.
    etransitivity; [|now apply (sum_indicator _ (opposite M b) (fun _ => f b) once), opposite_involution].
    apply sum_ext. intros a A. f_equal. apply indicator_iff. split; intros <-; now apply opposite_involution.
  Qed.

  Lemma sum_reverse n : forall f, Σ w ∈ strings G n, f (reverse w) = sum (strings G n) f.
  Proof.
    induction n as [|n IH]; intro f; [reflexivity|].
    rewrite <- Nat.add_1_r at 2. rewrite sum_strings_app, (sum_swap (strings G n)). cbn [strings].
    rewrite !sum_extend. symmetry. rewrite <- sum_opposite. apply sum_ext. intros a _.
    cbn [sum]. now rewrite Rplus_0_r, <- IH.
  Qed.

  Definition paths (n : nat) (x y : string) : R := Σ w ∈ strings G n, ⟦walk x w = y⟧.

  Lemma paths_closed n x : vertex M x -> paths n x x = INR (W G n).
  Proof.
    intro. rewrite W_sum. apply sum_ext. intros w [? _]%strings_over.
    now apply indicator_iff, closed_iff_trivial.
  Qed.

  Lemma paths_zero x y : paths 0 x y = ⟦x = y⟧.
  Proof. apply Rplus_0_r. Qed.

  Lemma paths_one x y : paths 1 x y = Σ a ∈ symbols G, ⟦act M x a = y⟧.
  Proof. unfold paths. simpl. rewrite sum_extend. apply sum_ext. intros. apply Rplus_0_r. Qed.

  (** Two walks that meet make one walk. *)
  Lemma paths_meet n m x y :
    Σ u ∈ strings G n, Σ v ∈ strings G m, ⟦walk x u = walk y v⟧ = paths (n + m) x y.
  Proof.
    unfold paths. rewrite sum_strings_app. apply sum_ext. intros u _.
    symmetry. rewrite <- sum_reverse. apply sum_ext. intros v [? _]%strings_over.
    apply indicator_iff. now rewrite walk_app, <- walk_reverse.
  Qed.
End Walks.
