// g:elf_server_program: checks and searches go to a twelf-server, and all that it cannot do goes to our own.
import { targetSource } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import { Workspace, type Context } from '../../project/workspace.js';
import type { CheckReport, ItemReport, Method, Methods, SolveResult } from '../../server/protocol.js';
import { isUpperCase } from '../../syntax/lexer.js';
import { untrusted } from '../../syntax/structure.js';
import { Interrupted, type ServerProcess } from '../server-process.js';
import { check, checkItem, reach, type Located } from './checking.js';
import { Conversation } from './conversation.js';
import { ExternalSearch } from './search.js';
import { DECLARATIONS, ExternalSignature, type Emit } from './signature.js';
import { itemsIn } from './texts.js';

type Params<M extends Method> = Methods[M]['params'];
type Handlers = { [M in Method]?: (params: Params<M>, emit: Emit) => Promise<Methods[M]['result']> };

const NOT_FOR_TWELF = 'by the bundled server, since Twelf does not read the Elf dialect';

function locate(context: Context, { range }: ItemReport, queries: boolean): Located {
  const { sequence, source } = targetSource(context);
  const { document } = source;
  const [item] = itemsIn(document, document.offsetAt(range.start), queries);
  return { sequence, document, item };
}

export class ExternalServer implements ServerProcess {
  private ours: ServerProcess | undefined;
  private theirs: ExternalSignature | undefined;
  /** From the moment that `top` is entered. Otherwise a paused search is with our own server. */
  private search: ExternalSearch | undefined;
  /** The workspace only reads files here. */
  private readonly workspace = new Workspace({ poll() {}, output() {}, progress() {} });
  /** The requests for the external server, which takes one at a time. */
  private queue: Promise<unknown> = Promise.resolve();
  private open = 0;
  private isInterrupted = false;
  private ended: Error | undefined;

  private readonly handlers: Handlers = {
    check: (params, emit) => this.check(params, emit),
    checkItem: (params, emit) => this.checkItem(params, emit),
    solve: (params, emit) => this.solve(params, emit),
    more: (params, emit) => this.more(params, emit),
    stop: (params, emit) => this.stop(params, emit),
  };

  constructor(
    private readonly command: readonly string[],
    private readonly title: string,
    private readonly cwd: string,
    private readonly startOurs: () => ServerProcess,
  ) {}

  get alive(): boolean {
    return this.ended === undefined;
  }

  get busyMs(): number {
    return this.ours?.busyMs ?? 0;
  }

  get pid(): number | undefined {
    return this.theirs?.server.alive ? this.theirs.server.pid : undefined;
  }

  request<M extends Method>(
    method: M,
    params: Params<M>,
    emit: Emit = () => {},
    signal?: AbortSignal,
  ): Promise<Methods[M]['result']> {
    const handler: Handlers[M] = this.handlers[method];
    if (!handler) return this.askOurs(method, params, emit, signal);
    const result = this.queue.then(() => handler(params, emit));
    this.queue = result.catch(() => undefined);
    this.open++;
    return result.finally(() => this.open--);
  }

  /** A paused search is left as it is. */
  async interrupt(): Promise<void> {
    this.isInterrupted = true;
    if (this.open > 0) this.search = undefined;
    await Promise.all([this.ours?.interrupt(), this.open > 0 && this.theirs?.server.interrupt(), this.queue]);
    this.isInterrupted = false;
  }

  end(reason: Error): void {
    this.ended ??= reason;
    this.ours?.end(reason);
    this.theirs?.server.end(reason);
    this.theirs?.copies.clear();
  }

  private throwIfHalted(): void {
    if (this.ended) throw this.ended;
    if (this.isInterrupted) throw new Interrupted();
  }

  private async askOurs<M extends Method>(
    method: M,
    params: Params<M>,
    emit: Emit,
    signal?: AbortSignal,
  ): Promise<Methods[M]['result']> {
    this.throwIfHalted();
    if (!this.ours?.alive) this.ours = this.startOurs();
    return this.ours.request(method, params, emit, signal);
  }

  /** The external server, ready for a command. */
  private async connect(): Promise<ExternalSignature> {
    await this.endSearch();
    this.throwIfHalted();
    if (this.theirs?.server.alive) return this.theirs;
    this.theirs?.copies.clear();
    const theirs = (this.theirs = new ExternalSignature(new Conversation(this.command, this.title, this.cwd)));
    await theirs.server.greet();
    return theirs;
  }

  private async endSearch(): Promise<void> {
    if (!this.search) return;
    this.search = undefined;
    await this.theirs?.server.interrupt();
  }

  private async check(params: Params<'check'>, emit: Emit): Promise<CheckReport> {
    const context = this.workspace.open(params);
    if (context.project.dialect === 'twelf')
      return check(await this.connect(), context, params.upToFile === true, emit);
    const report = await this.askOurs('check', params, emit);
    return { ...report, summary: `${report.summary}, ${NOT_FOR_TWELF}` };
  }

  /** Our server finds the item. It also answers for a query, which Twelf cannot check without running it. */
  private async checkItem(params: Params<'checkItem'>, emit: Emit): Promise<ItemReport> {
    const ours = await this.askOurs('checkItem', params, emit);
    const context = this.workspace.open(params);
    if (context.project.dialect === 'elf' || params.query) return ours;
    const located = locate(context, ours, false);
    const { declaration, periodError } = located.item;
    const inner = untrusted(declaration);
    if (periodError || inner.tag === 'malformed' || ('goal' in inner && inner.tag !== 'solve')) return ours;
    return checkItem(await this.connect(), context, located, ours, emit);
  }

  private async solve(params: Params<'solve'>, emit: Emit): Promise<SolveResult> {
    await this.endSearch();
    const context = this.workspace.open(params);
    if (context.project.dialect === 'elf' || typeof params.query === 'string') {
      if (context.project.dialect === 'elf') emit({ type: 'output', text: `% Solved ${NOT_FOR_TWELF}.\n` });
      return this.askOurs('solve', params, emit);
    }
    await this.askOurs('stop', {}, emit);
    const settings = { ...params.settings, chatter: 0, trace: 0 };
    const ours = await this.askOurs('checkItem', { ...params, settings, range: params.query, query: true }, emit);
    const located = locate(context, ours, true);
    const { declaration } = located.item;
    if (declaration.tag === 'malformed') return { state: 'failed', solutions: 0, problems: ours.problems };
    if (!('goal' in declaration)) throw new Refusal('This is a directive, not a query');
    const [{ declaration: declared }] = itemsIn(located.document, located.item.start);
    if (declared.tag === 'constant' && !isUpperCase(declared.name.text)) {
      throw new Refusal(`This is the declaration of ${declared.name.text}, not a query`);
    }
    const theirs = await this.connect();
    const { problems, earlier } = await reach(theirs, context, located, emit);
    if (problems.length > 0) return { state: 'failed', solutions: 0, problems };
    await theirs.adjust(context.settings, DECLARATIONS);
    const search = (this.search = new ExternalSearch(theirs.server, located.document, declaration.goal));
    return { ...(await this.follow(search.start(declaration.tag === 'querytabled', params.count, emit))), earlier };
  }

  private more(params: Params<'more'>, emit: Emit): Promise<SolveResult> {
    this.throwIfHalted();
    return this.search ? this.follow(this.search.more(params.count, emit)) : this.askOurs('more', params, emit);
  }

  /** With no search to end, this is how a command sees that the server is up. */
  private async stop(params: Params<'stop'>, emit: Emit): Promise<{ stopped: boolean }> {
    const stopped =
      this.search !== undefined || (this.ours?.alive === true && (await this.askOurs('stop', params, emit)).stopped);
    await (stopped ? this.endSearch() : this.connect());
    return { stopped };
  }

  private async follow(step: Promise<SolveResult>): Promise<SolveResult> {
    let result: SolveResult | undefined;
    try {
      return (result = await step);
    } finally {
      if (result?.state !== 'paused') await this.endSearch();
    }
  }
}
