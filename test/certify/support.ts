import { NAT, PLUS } from '../support/files.js';

export const TOTAL_PLUS = `${NAT}${PLUS}%mode plus +M +N -P.\n%worlds () (plus _ _ _).\n%total M (plus M _ _).\n`;

export const DOUBLE = `double : nat -> nat -> type.
%mode double +N -D.
double/ : double N D <- plus N N D.
%worlds () (double _ _).
%total {} (double _ _).
`;

/** The clause of `swap` is well typed only because addition commutes. `again` calls it. */
export const IN_DOMAIN = `%use equality/integers.
even : integer -> type.  even/ : even X.
swap : {X} {Y} even (X + Y) -> even (Y + X) -> type.
%mode swap +X +Y +D -E.
swap/ : swap X Y D D.
%worlds () (swap _ _ _ _).
%total {} (swap _ _ _ _).
again : {X} {Y} even (X + Y) -> even (Y + X) -> type.
%mode again +X +Y +D -E.
again/ : again X Y D E <- swap X Y D E.
%worlds () (again _ _ _ _).
%total {} (again _ _ _ _).
`;

/** A development with this in it is large enough for the kernel to get a thread. */
export const PADDING = `%{ ${'.'.repeat(200_000)} }%\n`;
