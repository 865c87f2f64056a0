% n+1 pigeons do not fit in n holes, said with counts.
{ in(P,1..n) } = 1 :- P = 1..n+1.
:- H = 1..n, 2 { in(P,H) }.
#show.
