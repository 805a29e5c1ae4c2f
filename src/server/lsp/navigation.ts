// Definitions, references, renaming, symbols and semantic tokens.
import { DocumentHighlightKind, SemanticTokensBuilder, SymbolKind } from 'vscode-languageserver';
import type * as lsp from 'vscode-languageserver';
import type { Role } from '../../features/navigation/index.js';
import type { Lines, SymbolInfo } from '../protocol.js';
import type { Inquiry } from './session.js';

const MAX_SYMBOLS = 1000;

const TOKEN_TYPES: Record<Exclude<Role, 'undeclared'>, string> = {
  family: 'type',
  constructor: 'enumMember',
  definition: 'function',
  block: 'namespace',
  bound: 'parameter',
  free: 'variable',
};
const TOKEN_ROLES = Object.keys(TOKEN_TYPES);

export const LEGEND: lsp.SemanticTokensLegend = {
  tokenTypes: Object.values(TOKEN_TYPES),
  tokenModifiers: ['declaration'],
};

function kindOf({ role }: SymbolInfo): SymbolKind {
  if (role === 'family' || role === 'block') return role === 'family' ? SymbolKind.Class : SymbolKind.Namespace;
  return role === 'definition' ? SymbolKind.Function : SymbolKind.Constructor;
}

function flatSymbol({ snapshot }: Inquiry, symbol: SymbolInfo): lsp.SymbolInformation {
  return { name: symbol.name, kind: kindOf(symbol), location: snapshot.location(symbol) };
}

export async function definition(inquiry: Inquiry, position: lsp.Position): Promise<lsp.Location[]> {
  const found = await inquiry.tryAsking('definition', inquiry.at(position));
  return found?.locations.map((location) => inquiry.snapshot.location(location)) ?? [];
}

export async function typeDefinition(inquiry: Inquiry, position: lsp.Position): Promise<lsp.Location[]> {
  const family = await inquiry.tryAsking('familyAt', inquiry.at(position));
  return family ? [inquiry.snapshot.location(family)] : [];
}

export async function implementations(inquiry: Inquiry, position: lsp.Position): Promise<lsp.Location[]> {
  const family = await inquiry.tryAsking('familyAt', inquiry.at(position));
  const members = family && (await inquiry.tryAsking('members', { ...inquiry.target, family }));
  return members?.map((location) => inquiry.snapshot.location(location)) ?? [];
}

export async function references(
  inquiry: Inquiry,
  { position, context }: lsp.ReferenceParams,
): Promise<lsp.Location[]> {
  const found = await inquiry.tryAsking('references', inquiry.at(position));
  // A free variable has no declaration: its first mention is a use like any other.
  const isWanted = (introduces: boolean): boolean =>
    !introduces || found?.role === 'free' || context.includeDeclaration;
  return (
    found?.references.filter(({ introduces }) => isWanted(introduces)).map((each) => inquiry.snapshot.location(each)) ??
    []
  );
}

export async function documentHighlights(inquiry: Inquiry, position: lsp.Position): Promise<lsp.DocumentHighlight[]> {
  const { snapshot, file } = inquiry;
  const found = await inquiry.tryAsking('references', inquiry.at(position));
  return (found?.references ?? [])
    .filter((each) => snapshot.files.same(each.file, file))
    .map((each) => ({
      range: snapshot.range(file, each),
      kind: each.introduces ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    }));
}

export async function prepareRename(
  inquiry: Inquiry,
  position: lsp.Position,
): Promise<{ range: lsp.Range; placeholder: string } | null> {
  const { name, role, range } = await inquiry.ask('definition', inquiry.at(position));
  return range && role !== 'undeclared'
    ? { range: inquiry.snapshot.range(inquiry.file, range), placeholder: name }
    : null;
}

export async function rename(inquiry: Inquiry, { position, newName }: lsp.RenameParams): Promise<lsp.WorkspaceEdit> {
  const { edits, warning } = await inquiry.ask('rename', { ...inquiry.at(position), name: newName });
  if (warning) inquiry.session.say(warning);
  return inquiry.workspaceEdit(edits);
}

export async function documentSymbols(inquiry: Inquiry): Promise<lsp.DocumentSymbol[] | lsp.SymbolInformation[]> {
  const { snapshot, session, target } = inquiry;
  const uri = snapshot.uriOf(inquiry.file);
  const symbols = ((await inquiry.tryAsking('symbols', target)) ?? []).filter(
    ({ file }) => snapshot.uriOf(file) === uri,
  );
  if (!session.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport) {
    return symbols.map((symbol) => flatSymbol(inquiry, symbol));
  }
  return symbols.map((symbol) => ({
    name: symbol.name,
    kind: kindOf(symbol),
    detail: symbol.detail,
    range: snapshot.range(symbol.file, symbol.extent),
    selectionRange: snapshot.range(symbol.file, symbol),
  }));
}

/** In the projects of all open texts. Names that start with the query come first. */
export async function workspaceSymbols(inquiry: Inquiry, query: string): Promise<lsp.SymbolInformation[]> {
  const byFile = new Map<string, SymbolInfo[]>();
  const wanted = query.toLowerCase();
  for (const { file } of inquiry.snapshot.open) {
    if (byFile.has(file)) continue;
    const known = new Set(byFile.keys());
    for (const symbol of (await inquiry.tryAsking('symbols', { ...inquiry.target, file, everywhere: true })) ?? []) {
      if (known.has(symbol.file)) continue;
      if (!byFile.has(symbol.file)) byFile.set(symbol.file, []);
      if (symbol.name.toLowerCase().includes(wanted)) byFile.get(symbol.file)?.push(symbol);
    }
  }
  const rank = ({ name }: SymbolInfo): number => (name === query ? 0 : name.startsWith(query) ? 1 : 2);
  const best = [...byFile.values()].flat().sort((one, other) => rank(one) - rank(other));
  return best.slice(0, MAX_SYMBOLS).map((symbol) => flatSymbol(inquiry, symbol));
}

export async function semanticTokens(inquiry: Inquiry, range?: lsp.Range): Promise<lsp.SemanticTokens> {
  const { file, snapshot, target } = inquiry;
  const wanted = range && snapshot.rangeFrom(file, range);
  const lines: Lines[] | undefined = wanted && [[wanted.start.line, wanted.end.line]];
  const builder = new SemanticTokensBuilder();
  for (const [line, from, to, role, introduces] of (await inquiry.tryAsking('highlights', { ...target, lines })) ??
    []) {
    const { start, end } = snapshot.range(file, { start: { line, column: from }, end: { line, column: to } });
    builder.push(
      start.line,
      start.character,
      end.character - start.character,
      TOKEN_ROLES.indexOf(role),
      Number(introduces),
    );
  }
  return { data: builder.build().data };
}
