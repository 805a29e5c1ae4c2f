import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect } from 'vitest';
import { folderWith } from '../support/files.js';
import { elf } from '../support/programs.js';
import { LAMBDA, published } from './support.js';
import { compile, test } from './tex.js';

const tex = String.raw;

/** Sets each use of a macro, and expects its text. Blanks are for the reader of the test. */
async function expectSet(path, notation: string, expected: Record<string, string>) {
  const uses = Object.keys(expected).map((use) => `${use}\\par @\\par\n`);
  const preamble = tex`\documentclass{article}\input{out/macros}\pagestyle{empty}\textwidth=3000pt\renewcommand{\elflabel}[1]{}`;
  writeFileSync(path('paper.tex'), `${preamble}\n${notation}\n\\begin{document}\n${uses.join('')}\\end{document}\n`);
  const { text } = await compile(path(), 'paper');
  const set = text.replaceAll('↦-→', '⟼').replaceAll('/∈', '∉').split('@').slice(0, -1);
  expect(set).toEqual(Object.values(expected).map((each) => each.replaceAll(' ', '')));
}

test("with under twenty lines of notation, the example's rules are a textbook's", async () => {
  const path = folderWith();
  await elf(path(), ['doc', '--format', 'latex', '--out', 'out', resolve('examples/twelf/sources.cfg')]);
  const notation = readFileSync('examples/twelf/notation.tex', 'utf8');
  expect(notation.split('\n').length).toBeLessThan(20);
  await expectSet(path, notation, {
    '\\elfrule{of/fn}': 'Γ, x:τ1 ⊢ e : τ2   Γ ⊢ λx:τ1. e : τ1 → τ2',
    '\\elfrule{of/app}': 'Γ ⊢ e1 : τ1 → τ2   Γ ⊢ e2 : τ1   Γ ⊢ e1 e2 : τ2',
    '\\elfrule{step/beta}': '(λx:τ. e1) e2 ⟼ [e2/x]e1',
    '\\elfrule{step/case-succ}': 'case succ e of zero ⇒ e1 | succ x ⇒ e2 ⟼ [e/x]e2',
    '\\elfdefinition{twice}': 'twice : exp = λf:num → num. λx:num. f (f x)',
    // Progress is false in a context with variables.
    '\\elftheorem{progress}':
      'Theorem progress. for all e : exp; τ : tp if ⊢ e : τ then unstuck e Proved, and certified by the kernel. Rests on progress-app, progress-case.',
  });
});

const SUMS = `n : type. zero : n. succ : n -> n. add : n -> n -> n. mul : n -> n -> n. pair : n -> n -> n.
plus : n -> n -> n -> type.
base : plus zero Num Num.
mixed : plus (mul (add A B) (mul C D)) (add (add A (mul B C)) (add C D)) (succ (pair (add A B) (succ zero))).
`;

test('an argument is whole, with or without its parentheses', async () => {
  const { path } = await published({ 'a.elf': SUMS }, 'latex');
  await expectSet(path, tex`\elfnotation{plus}[3]{\elfbare{#1} + \elfbare{#2} = #3}`, {
    '\\elfrule{base}': 'zero + Num = Num',
    '\\elfrule{mixed}':
      'mul (add A B) (mul C D) + add (add A (mul B C)) (add C D) = (succ (pair (add A B) (succ zero)))',
    '$\\elf{plus}{xy}{(\\elf{succ}{z})}{\\elf{succ}{z}}$': 'xy + (succ z) = (succ z)',
  });
});

test("parentheses follow the author's levels", async () => {
  const { path } = await published({ 'a.elf': SUMS }, 'latex');
  const notation = tex`\elfoperator{add}{left}{5}[2]{#1 + #2} \elfoperator{mul}{right}{6}[2]{#1 #2}
    \elfbrackets{pair}[2]{\langle #1, #2 \rangle} \elfoperator{plus}{none}{0}[3]{#1; #2 = #3}`;
  await expectSet(path, notation, { '\\elfrule{mixed}': '(A + B) C D; A + B C + (C + D) = succ ⟨A + B, succ zero⟩' });
});

const BINDERS = `${LAMBDA.replaceAll('@', '$')}split : exp -> (exp -> exp -> exp) -> exp.
pair : exp -> exp -> exp.
is : exp -> exp -> type.
eta : is (fn T [x] E $ x) E.
named : is (fn T E) (E V) <- ({y:exp} is (E y) y).
swap : is (split P E) (split P [x] [y] E y x).
both : is (split (pair V W) E) (E V W).
%solve two : of (fn o [a] fn o [b] a) T.
`;

test("without a notation, functions and hypotheses are the source's", async () => {
  const { path } = await published({ 'a.elf': BINDERS }, 'latex');
  await expectSet(path, '', {
    '\\elfrule{of/fn}': 'x:exp, of x T1 ⊢ of (E x) T2   of (fn T1 E) (T1 => T2)',
    '\\elfrule{eta}': 'is (fn T ([x] E $ x)) E',
  });
});

test('substitution hides no fact about what a variable may mention', async () => {
  const { path } = await published({ 'a.elf': BINDERS }, 'latex');
  const notation = tex`\elfsubstitution{#3[#2 := #1]} \elfcontext{of}{G} \elfoperator{is}{none}{0}[2]{#1 = #2}
    \elfoperator{fn}{prefix}{1}[2]{\lambda\elfbound{#2}.\elfbody{#2}} \elfoperator{of}{none}{0}[2]{#1 : #2}
    \elfoperator{split}{prefix}{1}[2]{let \elfbound{#2}, \elfbound[2]{#2} = #1 in \elfbody{#2}}`;
  await expectSet(path, notation, {
    '\\elfrule{eta}': 'x ∉ FV(E)   λx. E $ x = E',
    '\\elfrule{named}': 'y:exp ⊢ E = y   λy. E = E[y := V]',
    '\\elfrule{swap}': 'let y, x = P in E = let x, y = P in E',
    '\\elfrule{both}': 'let x, x1 = pair V W in E = E[x, x1 := V, W]',
    '\\elfderivation{two}': 'x:o, x1:o ⊢ x:o u   x:o ⊢ λb. x : o => o   ⊢ λa. λb. a : o => o => o',
  });
});
