// Small developments for the tests of the editor. The first file of each is the one that a test opens.

export const NAT = `nat : type.
z : nat.
s : nat -> nat.
bool : type.
true : bool.
`;

export const PLUS = `% The sum of two numbers.
plus : nat -> nat -> nat -> type.
%name plus D.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
`;

/** `many` has 2^64 solutions, and `forever` rejects each of them, in constant space. */
export const ENDLESS = `two : type.
left : two.
right : two.
eight : type.
eight/i : eight <- two <- two <- two <- two <- two <- two <- two <- two.
many : type.
many/i : many <- eight <- eight <- eight <- eight <- eight <- eight <- eight <- eight.
never : type.
forever : type.
forever/i : forever <- many <- never.
`;

export const TWELF = {
  'plus.elf': PLUS,
  'nat.elf': NAT,
  'queries.elf': '%query 4 * plus X Y (s (s (s z))).\n',
  'sources.cfg': '% Arithmetic\nnat.elf\nplus.elf\nqueries.elf\n',
};

export const ELF = {
  'plus.quy': 'plus X Y (s (s z)).\nplus z z (s z).\nmany.\nforever.\n',
  'nat.elf': NAT,
  'plus.elf': PLUS,
  'endless.elf': ENDLESS,
  CONFIG: '-static nat.elf\n-dynamic plus.elf\n-dynamic endless.elf\n-query plus.quy\n',
};

/** Errors at 6.14-6.18 and 8.14-8.19. */
export const BROKEN_PLUS = `${PLUS}bad : plus z true z.\nfine : plus z z z.\nworse : plus minus z z.\n`;
