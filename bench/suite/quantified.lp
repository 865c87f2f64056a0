% Is there an x for which every y makes one of the terms true? By saturation.
{ true(V) } :- exists(V).
false(V) :- exists(V), not true(V).
true(V) ; false(V) :- forall(V).
holds :- term(T), true(V) : plus(T,V); false(V) : minus(T,V).
true(V) :- holds, forall(V).
false(V) :- holds, forall(V).
:- not holds.
#show.
