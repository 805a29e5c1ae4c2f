// What each name of lua/elf/commands.lua does.
import type { CompletionItem } from '../editor.js';
import type { Command, Run } from '../requests.js';
import { addFile, kindQuestion } from './add-file.js';
import { toggleBreakpoint } from './breakpoints.js';
import { checkConfig, checkFile } from './checking.js';
import { complete, completeCandidates, completeNames, completions, omnifunc } from './completion.js';
import { configure, memberBuffers } from './configuration.js';
import { debug } from './debug.js';
import { checkDeclaration, checkQuery, toggleQueryMode } from './declaration.js';
import { gotoError } from './errors.js';
import { completeRename, declaredTags, meaning, tagsOf } from './meaning.js';
import { outline, references, rename } from './navigation.js';
import { fill, missingCases, split } from './proof-help.js';
import { completePatterns, replace, search } from './search.js';
import { display, interrupt, quit, restart, setChatter, setTrace, start } from './server.js';
import { more, solve, stop } from './solve.js';
import { writeTags } from './tags.js';
import { openTop, orToTop, toggleToTop } from './top.js';
import { expectedType, typeAtCursor, typeOfConstant } from './types.js';

/** Each waits for those given before it. */
export const IN_TURN: Record<string, Command> = {
  ElfCheckConfig: orToTop('checkConfig', checkConfig),
  ElfCheckFile: orToTop('checkFile', checkFile),
  ElfCheckDeclaration: orToTop('checkDeclaration', checkDeclaration),
  ElfCheckQuery: orToTop('checkQuery', checkQuery),
  ElfQueryMode: toggleQueryMode,
  ElfSolve: orToTop('solve', solve),
  ElfMore: orToTop('more', more),
  ElfDebug: debug,
  ElfBreak: toggleBreakpoint,
  ElfType: typeAtCursor,
  ElfExpectedType: expectedType,
  ElfTypeConst: typeOfConstant,
  ElfCompletions: completions,
  ElfComplete: complete,
  ElfMissingCases: missingCases,
  ElfSplit: split,
  ElfFill: fill,
  ElfConfigure: configure,
  ElfAddFile: addFile,
  ElfTags: writeTags,
  ElfSearch: search,
  ElfReplace: replace,
  ElfRename: rename,
  ElfServer: start,
  ElfChatter: orToTop('chatter', setChatter),
  ElfTrace: orToTop('trace', setTrace),
  ElfTop: openTop,
  ElfToTop: toggleToTop,
};

/** These of `IN_TURN` do not wait for a long check or search. */
export const OVERTAKING = new Set(['ElfType', 'ElfExpectedType', 'ElfTypeConst', 'ElfCompletions', 'ElfComplete']);

/** Takes a place in the queue for the rest of a command's work. */
export type InTurn = (rest: () => Promise<void>) => Promise<void>;

/** These start even while another command runs. */
export const AT_ONCE: Record<string, (run: Run, inTurn: InTurn) => Promise<void>> = {
  ElfInterrupt: interrupt,
  ElfStop: stop,
  ElfQuit: quit,
  ElfRestart: restart,
  ElfServerDisplay: display,
  ElfGotoError: gotoError,
  ElfReferences: references,
  ElfOutline: outline,
};

export const QUESTIONS: Record<string, (run: Run) => Promise<CompletionItem[]>> = {
  omnifunc,
  names: completeNames,
  patterns: completePatterns,
  candidates: completeCandidates,
};

/** Questions that need only the syntax, and so wait for no check and no search. */
export const READINGS: Record<string, (run: Run) => unknown[] | Promise<unknown[]>> = {
  tags: tagsOf,
  declaredTags,
  meaning,
  rename: completeRename,
  members: memberBuffers,
  kindQuestion,
};
