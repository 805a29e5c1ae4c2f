export const ARITHMETIC = `nat : type. z : nat. s : nat -> nat.
one = s z.
plus : nat -> nat -> nat -> type.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
== : nat -> nat -> type. %infix none 5 ==.
refl : N == N.
`;

export const LEMMAS = `% Zero on the right.
plus-zero : {N} plus N z N -> type.
%mode plus-zero +N -D.
- : plus-zero z plus/z.
- : plus-zero (s N) (plus/s D) <- plus-zero N D.
%worlds () (plus-zero _ _).
%total N (plus-zero N _).

plus-succ : plus M N P % given
  -> plus M (s N) (s P) -> type.
%mode plus-succ +D -E.
- : plus-succ plus/z plus/z.
- : plus-succ (plus/s D) (plus/s E) <- plus-succ D E.
%worlds () (plus-succ _ _).
%total D (plus-succ D _).
`;
