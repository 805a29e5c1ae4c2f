// Makes any text safe for TeX. It relies on no font encoding, so it works in whatever a paper has chosen.

/** The characters that are wrong or missing in TeX's first text fonts, or mean something to TeX or to babel. */
const ASCII: Record<string, string> = {
  '#': '\\#',
  '%': '\\%',
  '&': '\\&',
  $: '\\ensuremath{\\mathdollar}',
  '{': '\\ensuremath{\\lbrace}',
  '}': '\\ensuremath{\\rbrace}',
  '<': '\\ensuremath{<}',
  '>': '\\ensuremath{>}',
  '|': '\\ensuremath{|}',
  ...Object.fromEntries([...'\\_^~"`'].map((character) => [character, `\\elftt{${character.charCodeAt(0)}}`])),
};

/** Each symbol is followed by its command in LaTeX or amssymb. */
const SYMBOLS = `α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota κ kappa
  λ lambda μ mu µ mu ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega
  Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega
  ≤ leq ≥ geq ≠ neq ≡ equiv ≈ approx ≃ simeq ≅ cong ∼ sim ≺ prec ≻ succ ≼ preccurlyeq ⪯ preceq ≪ ll ≫ gg ≐ doteq ≜ triangleq
  ⊂ subset ⊃ supset ⊆ subseteq ⊇ supseteq ⊑ sqsubseteq ⊒ sqsupseteq ⊏ sqsubset ∈ in ∉ notin ∋ ni ∅ emptyset
  ∩ cap ∪ cup ⊓ sqcap ⊔ sqcup ⊎ uplus ∖ backslash ∧ wedge ∨ vee ¬ neg ∀ forall ∃ exists ⊤ top ⊥ bot
  ⊢ vdash ⊣ dashv ⊨ vDash ⊩ Vdash ⊬ nvdash → rightarrow ← leftarrow ↔ leftrightarrow ⇒ Rightarrow ⇐ Leftarrow
  ⇔ Leftrightarrow ⟶ longrightarrow ⟵ longleftarrow ⟹ Longrightarrow ⟺ Longleftrightarrow ↦ mapsto ⟼ longmapsto
  ↑ uparrow ↓ downarrow ⇑ Uparrow ⇓ Downarrow ↪ hookrightarrow ↠ twoheadrightarrow ⇝ rightsquigarrow ↝ rightsquigarrow
  ⊸ multimap ⇀ rightharpoonup × times ÷ div ± pm ∘ circ • bullet ∙ bullet · cdot ⋅ cdot ∗ ast ⋆ star ★ star ⊕ oplus ⊗ otimes
  ⊙ odot □ square ◇ lozenge ◊ lozenge ⋄ diamond ○ bigcirc ▷ triangleright ◁ triangleleft ∞ infty ∂ partial ∇ nabla
  ∑ Sigma ∏ Pi √ surd ∣ mid ∥ parallel ⟨ langle ⟩ rangle ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil ⌜ ulcorner ⌝ urcorner
  … ldots ⋯ cdots ⋮ vdots † dagger ‡ ddagger ♯ sharp ♭ flat ✓ checkmark ℓ ell ℵ aleph ∎ blacksquare § mathsection ¶ mathparagraph`;

function numberOf(character: string): string {
  return (character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
}

const OTHERS: Record<string, string> = {
  ...Object.fromEntries(
    [...SYMBOLS.matchAll(/(\S+)\s+(\S+)/g)].map(([, symbol, name]) => [
      symbol,
      `\\elfmath{${name}}{${numberOf(symbol)}}{${symbol}}`,
    ]),
  ),
  ...Object.fromEntries([...'ℕℤℚℝℂ𝔹'].map((letter) => [letter, `\\ensuremath{\\mathbb{${letter.normalize('NFKC')}}}`])),
  ...Object.fromEntries([...'₀₁₂₃₄₅₆₇₈₉'].map((digit, value) => [digit, `\\ensuremath{{}_${value}}`])),
  ...Object.fromEntries([...'⁰¹²³⁴⁵⁶⁷⁸⁹'].map((digit, value) => [digit, `\\ensuremath{{}^${value}}`])),
  ...Object.fromEntries(
    Object.entries({ ß: 'ss', æ: 'ae', Æ: 'AE', œ: 'oe', Œ: 'OE', ø: 'o', Ø: 'O', ł: 'l', Ł: 'L' }).map(
      ([letter, name]) => [letter, `\\${name}{}`],
    ),
  ),
  '⟦': '\\ensuremath{[\\![}',
  '⟧': '\\ensuremath{]\\!]}',
  '′': "\\ensuremath{{}'}",
  '−': '\\ensuremath{-}',
  '–': '\\textendash{}',
  '—': '\\textemdash{}',
  '─': '\\textendash{}',
  '‘': '\\textquoteleft{}',
  '’': '\\textquoteright{}',
  '“': '\\textquotedblleft{}',
  '”': '\\textquotedblright{}',
  '\u00a0': '~',
};

const ACCENTS: Record<number, string> = {
  0x300: '`',
  0x301: "'",
  0x302: '^',
  0x303: '~',
  0x304: '=',
  0x306: 'u',
  0x307: '.',
  0x308: '"',
  0x30a: 'r',
  0x30b: 'H',
  0x30c: 'v',
  0x327: 'c',
};

/** What pdfTeX has no glyph for is shown as its number. The other engines are given the character itself. */
function unusual(character: string): string {
  const [letter, accent, ...more] = character.normalize('NFD');
  const command = accent && more.length === 0 && /[A-Za-z]/.test(letter) ? ACCENTS[accent.charCodeAt(0)] : undefined;
  if (command) return `\\${command}{${letter}}`;
  return OTHERS[character] ?? `\\elfchar{${numberOf(character)}}{${/[\p{C}\p{Z}]/u.test(character) ? '' : character}}`;
}

/** Escapes text for a proportional font. No two characters form a ligature that is another character. */
export function escapeText(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[^\n -~]|[#%&${}<>|\\_^~"`]|([-',])(?=\1)/gu, (character, doubled) =>
      doubled ? `${character}{}` : character === '\t' ? ' ' : (ASCII[character] ?? unusual(character)),
    );
}

/** Escapes one line for a typewriter font, which has all of ASCII. Every blank counts, and the line may break at it. */
export function escapeCode(line: string): string {
  return line.normalize('NFC').replace(/[^A-Za-z0-9.()=+*/@]/gu, (character) => {
    if (character === ' ' || character === '\t') return '\\ ';
    return /[!-~]/.test(character) ? `{\\char${character.charCodeAt(0)}}` : unusual(character);
  });
}

const KEY_WORDS: Record<string, string> = { '\\': 'backslash', '#': 'hash', '^': 'caret' };

/** Spells a constant's key as the argument of a macro. No name has a colon, so distinct keys stay distinct. */
export function escapeKey(key: string): string {
  return key.replace(/[\\#^%{}\p{C}\p{Z}]/gu, (character) => `:${KEY_WORDS[character] ?? character.codePointAt(0)}:`);
}
