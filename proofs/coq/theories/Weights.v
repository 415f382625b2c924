(** * The weights of a certificate

    Defines [weights]: an automaton that gives each string a state, and numbers in multiples of
    1 / [unit]. Nothing is assumed of it; it need not even refine the acceptor. *)

From Rhocert Require Export Automata Numbers.

(** The states of two strings, and the multiplier's state after reading them. *)
Notation triple := (state * state * state)%type.

Record weights := {
  unit : bigN;
  origin : state;
  child : state -> symbol -> state;
  (** For the upper bound: the weight of the edge with a given step at a vertex in a given state. *)
  cost : state -> symbol -> bigN;
  (** For the lower bound: the factor by which the test function changes from a vertex to its child. *)
  gain : state -> symbol -> bigN;
  (** A potential and a majorant for each triple, which is flagged if its two strings are the same. *)
  potentials : table (triple * bool) (bigZ * bigZ);
  (** The majorant shrinks by the factor patience / (patience + 1) at each level. *)
  patience : bigN
}.
