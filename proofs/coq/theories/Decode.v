(** * Reading exported data

    [rhocert export-coq] packs a certificate into arrays of machine integers, which Coq parses far faster
    than structured terms. Defines [decode], which unpacks them. Nothing is proved here and nothing needs
    to be: the checker is sound for every certificate.

    The data is a stream of digits of 21 bits, three to an integer, and a pool of larger numbers, to which
    digits refer by position. A list is its length and then its items; an option is 0, or its value plus 1. *)

From Coq Require Import Uint63 PArray.
From Rhocert Require Import Cayley Weights Checker.
Local Open Scope uint63_scope.

Fixpoint nat_of_bits (bits : nat) (i : int) : nat :=
  match bits with
  | S fewer =>
      if i =? 0 then O else let n := Nat.double (nat_of_bits fewer (i >> 1)) in if is_even i then n else S n
  | O => O
  end.
Definition nat_of_digit := nat_of_bits 21.

Definition array_items (a : array int) : list int :=
  let last := PArray.length a in
  snd (Nat.iter (nat_of_digit last) (fun '(i, items) => (i - 1, a.[i - 1] :: items)) (last, [])).

(** Look-up by position, in constant time. *)
Definition indexed {A} (default : A) (items : list A) : int -> A :=
  let size := fold_left (fun n _ => n + 1) items 0 in
  let a := fst (fold_left (fun '(a, i) x => (a.[i <- x], i + 1)) items (make size default, 0)) in
  fun i => a.[i].

Definition reader (A : Type) : Type := list int -> A * list int.
Definition bind {A B} (r : reader A) (f : A -> reader B) : reader B :=
  fun s => let (x, rest) := r s in f x rest.
Definition yield {A} (x : A) : reader A := pair x.
Local Notation "x <- r ;; f" := (bind r (fun x => f)) (at level 61, r at next level, right associativity).

Definition digit : reader int := fun s => (hd 0 s, tl s).
Definition digit_as {A} (f : int -> A) : reader A := i <- digit ;; yield (f i).
Definition both {A B} (a : reader A) (b : reader B) : reader (A * B) := x <- a ;; y <- b ;; yield (x, y).
Local Infix "&" := both (at level 40, left associativity).

Fixpoint times {A} (n : nat) (r : reader A) : reader (list A) :=
  match n with O => yield [] | S m => x <- r ;; rest <- times m r ;; yield (x :: rest) end.

Definition natural : reader nat := digit_as nat_of_digit.
Definition flag : reader bool := digit_as (Uint63.eqb 1).
Definition many {A} (r : reader A) : reader (list A) := n <- natural ;; times n r.
Definition optional {A} (f : int -> A) := digit_as (fun i => if i =? 0 then None else Some (f (i - 1))).
Definition a_padded : reader padded := optional nat_of_digit.
Definition a_word : reader word :=
  many (digit_as (fun i => (if is_even i then Gen else Inv) (nat_of_digit (i >> 1)))).
Definition a_derivation : reader derivation := many (natural & digit).

Definition a_pair_automaton : reader pair_automaton :=
  rows <- many (many (a_padded & a_padded & digit)) ;;
  last <- digit ;;
  yield {| initial := 0; final := last; transitions := indexed [(None, None, last)] rows |}.

Definition a_structure : reader structure :=
  lemmas <- many (a_word & a_derivation) ;;
  images <- many (a_padded & a_padded) ;;
  acceptor <- many (many (optional (fun q => q))) ;;
  (* Each difference, with the derivations of its moves. *)
  differences <- many (a_word & many (a_padded & a_padded & a_derivation)) ;;
  (* Each state of the multiplier: its difference, its moves and its endings. *)
  states <- many (digit & many (natural & natural & digit) & many (a_padded & a_padded & natural)) ;;
  start <- digit ;;
  products <- many (natural & natural & a_pair_automaton) ;;
  pairs <- many (natural & natural) ;;
  let successors := indexed [] acceptor in
  let row := indexed (0, [], []) states in
  let by_number := indexed ([], []) differences in
  let difference p := by_number (fst (fst (row p))) in
  yield {|
    automata_of := {|
      first := 0; next q a := nth a (successors q) None;
      start := start; moves p := snd (fst (row p)); endings p := snd (row p) |};
    differences_of := {|
      lemmas := lemmas;
      difference p := fst (difference p);
      reason p a b :=
        match List.find (fun move => fst move ≟ (a, b)) (snd (difference p)) with
        | Some (_, d) => d
        | None => []
        end |};
    closings_of := {| products := products; pairs_to_close := pairs |};
    image x :=
      match x with Gen i => fst (nth i images (None, None)) | Inv i => snd (nth i images (None, None)) end
  |}.

Definition some_weights (degree : nat) (pool : int -> bigN) : reader weights :=
  let number := digit_as pool in
  let power := digit_as (fun e => BigN.shiftl 1 (BigN.N0 e)) in
  let signed :=
    negative <- flag ;; n <- number ;; yield (if negative : bool then BigZ.Neg n else BigZ.Pos n) in
  unit <- number ;;
  patience <- power ;;
  (* Each state: the gain of the edge into it, its children and its costs. *)
  states <- many (number & times degree digit & times degree number) ;;
  (* The majorants on and off the diagonal have a common factor each. *)
  on <- power ;; off <- power ;;
  entries <- many (digit & digit & digit & flag & signed & number) ;;
  let row := indexed (0%bigN, [], []) states in
  let child s a := nth a (snd (fst (row s))) 0 in
  let add table '(key, potential, majorant) :=
    insert key (potential, BigZ.Pos (majorant * if snd key : bool then on else off)%bigN) table in
  yield {|
    unit := unit; origin := 0; child := child;
    cost s k := nth k (snd (row s)) 0%bigN;
    gain s a := fst (fst (row (child s a)));
    potentials := fold_left add entries Leaf;
    patience := patience
  |}.

Definition decode (G : presentation) (digits pool : list (array int)) : certificate :=
  let unpack i := [i land 0x1fffff; (i >> 21) land 0x1fffff; i >> 42] in
  let numbers := indexed 0%bigN (map BigN.N0 (flat_map array_items pool)) in
  let read :=
    structure <- a_structure ;;
    by_weights <- flag ;;
    witness <- (if by_weights : bool then X <- some_weights (degree G) numbers ;; yield (ByWeights X)
                else levels <- many natural ;; yield (ByRanks (indexed O levels))) ;;
    yield {| structure_of := structure; witness_of := witness |} in
  fst (read (flat_map unpack (flat_map array_items digits))).
