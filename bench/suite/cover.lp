% A least set of nodes that touches every arc.
{ cover(X) } :- node(X).
:- arc(X,Y), not cover(X), not cover(Y).
#minimize{ 1,X : cover(X) }.
#show cover/1.
