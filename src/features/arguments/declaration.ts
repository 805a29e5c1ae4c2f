// Changes the declaration itself: a type of arrows and binders, or the quantifiers of a %theorem.
import { leavingComments } from '../../authoring/extent.js';
import type { Node } from '../../elaborate/node.js';
import type { Span } from '../../lf/provenance.js';
import type { Edit } from '../../project/draft.js';
import { Refusal } from '../../project/refusal.js';
import { encloses } from '../../syntax/span.js';
import type { Binding, DeclarationOf, Name } from '../../syntax/tree.js';
import type { Resolved } from '../navigation/index.js';
import type { Addition } from './addition.js';
import { type ArgumentChange, movedRange, reachOf } from './change.js';
import { deleted, followed, inserted, moved, plain, unfollowed } from './list-edits.js';
import { counted } from '../text.js';
import { outerOf, type Reader } from './reading.js';

/** The span is that of the argument's type, or of its whole binder. */
interface Parameter extends Span {
  readonly name: Name | undefined;
}

/** A link is one `A ->`, `<- A` or `{x:A}` of a type. */
interface Link extends Parameter {
  readonly form: '->' | '<-' | 'binder';
  readonly node: Node & { domain: Node; body: Node };
  /** The arrow's own token, or the binder's closing brace. */
  readonly sign: Span;
}

function linksOf(reader: Reader, type: Node): { links: Link[]; target: Node } {
  const links: Link[] = [];
  let node = type;
  for (; node.tag === 'arrow' || node.tag === 'pi'; node = node.body) {
    const [domain, body] = [outerOf(node.domain), outerOf(node.body)];
    const form = node.tag === 'pi' ? 'binder' : domain.start < body.start ? '->' : '<-';
    const [sign] = reader.tokensIn(
      form === '<-' ? { start: body.end, end: domain.start } : { start: domain.end, end: body.start },
    );
    const span = form === 'binder' ? { start: node.start, end: sign.end } : domain;
    links.push({ ...span, form, node, sign, name: node.name });
  }
  return { links, target: node };
}

/** Spells each argument of a type, and last its target. */
export function spellingsOf(reader: Reader, type: Node): string[] {
  const { links, target } = linksOf(reader, type);
  const spell = ({ name, node }: Link): string => `${name?.text ?? ''} ${reader.spelling(node.domain)}`;
  return [...links.map(spell), reader.spelling(target)];
}

export class Declarer {
  constructor(
    private readonly reader: Reader,
    private readonly home: Resolved,
    private readonly name: string,
    private readonly change: ArgumentChange,
    private readonly addition: Addition | undefined,
  ) {}

  ofType(type: Node): Edit[] {
    const { change } = this;
    const { links, target } = linksOf(this.reader, type);
    this.requireFit(links, target);
    if (change.action === 'move') return this.move(links, change);
    return this.addition ? this.add(links, target, this.addition) : this.remove(links);
  }

  ofTheorem({ inputs, outputs }: DeclarationOf<'theorem'>): Edit[] {
    const { reader, change, addition, home } = this;
    const all = [...inputs, ...outputs];
    this.requireFit(all, { start: home.item.end, end: home.item.end });
    const at = change.position - 1;
    const groupOf = (index: number): readonly Binding[] => (index < inputs.length ? inputs : outputs);
    if (change.action === 'move') {
      if (groupOf(at) === groupOf(change.to - 1)) return moved(reader, all.map(plain), change);
      reader.refuse(all[at], 'an argument cannot move between forall and exists');
    }
    const tokens = reader.tokensIn(home.item);
    const before = ({ start }: Span): Span => tokens.findLast(({ end }) => end <= start) as Span;
    if (!addition) {
      const keyword = groupOf(at).length === 1 ? [before(all[at])] : [];
      return [...keyword, all[at]].map((span) => deleted(reader, before(span).end, span));
    }
    const binder = addition.binder === undefined ? addition.bindingIn(home) : addition.written;
    if (at > 0) return [inserted(reader, all[at - 1].end, binder)];
    if (inputs.length > 0) return [inserted(reader, before(inputs[0]).end, binder)];
    const next =
      outputs.length > 0 ? before(outputs[0]) : (tokens.findLast((token) => reader.slice(token) === 'true') as Span);
    return [inserted(reader, before(next).end, `forall ${binder}`)];
  }

  /** Refuses a position that does not exist, and a change after which a name would have another binder or none. */
  private requireFit(parameters: readonly Parameter[], target: Span): void {
    const { change, reader, addition } = this;
    const lowest = Math.min(change.position, change.action === 'move' ? change.to : 1);
    if (lowest < 1 || reachOf(change) > parameters.length) {
      const has = `${this.name} is declared with ${counted(parameters.length, 'explicit argument')}`;
      throw new Refusal(
        `${has}, so there is no position ${lowest < 1 ? lowest : reachOf(change) + (addition ? 1 : 0)}`,
      );
    }
    const at = change.position - 1;
    const outerMention = (name: string | undefined, span: Span): Span | undefined => {
      const inside = this.home.mentions.filter((mention) => mention.name === name && encloses(span, mention));
      const own = inside.filter(({ introduces, referent }) => introduces && referent.tag === 'bound');
      return inside.find(({ referent }) => !own.some((binder) => binder.referent === referent));
    };
    if (change.action !== 'move') {
      const name = addition ? addition.binder : parameters[at].name?.text;
      for (const later of [...parameters.slice(addition ? at : at + 1), target]) {
        const mention = outerMention(name, later);
        if (mention && addition) reader.refuse(mention, `the new binder would capture ${name}`);
        if (mention) reader.refuse(mention, `the type depends on ${name}, which is argument ${at + 1}`);
        if ('name' in later && (later as Parameter).name?.text === name) break;
      }
      return;
    }
    for (const passed of movedRange(change).filter((other) => other !== at)) {
      const [first, second] = [Math.min(at, passed), Math.max(at, passed)];
      const [early, late] = [parameters[first].name?.text, parameters[second].name?.text];
      const use = outerMention(early, parameters[second]);
      if (use)
        reader.refuse(use, `argument ${second + 1} depends on ${early}, so it must stay after argument ${first + 1}`);
      const captured =
        outerMention(late, parameters[first]) ??
        (late && late !== '_' && late === early ? parameters[first] : undefined);
      if (captured) reader.refuse(captured, `${late} would come to mean argument ${second + 1}`);
    }
  }

  private move(links: readonly Link[], change: ArgumentChange & { action: 'move' }): Edit[] {
    const { reader } = this;
    const forms = new Set(movedRange(change).map((at) => links[at].form));
    if (!forms.has('binder')) return moved(reader, links.map(plain), change, { areTerms: true });
    if (forms.has('<-')) {
      reader.refuse(
        links[change.position - 1],
        'a binder and a premise after <- cannot change places. Write it with ->',
      );
    }
    return moved(
      reader,
      links.map(({ start, sign }) => plain({ start, end: sign.end })),
      change,
    );
  }

  private add(links: readonly Link[], target: Node, { binder, written }: Addition): Edit[] {
    const { reader } = this;
    const at = this.change.position - 1;
    const next = links.at(at);
    const rest = next?.node ?? outerOf(target);
    if (binder !== undefined) return [{ start: rest.start, end: rest.start, text: `${written} ` }];
    const model = next ?? links.at(-1);
    if (model?.form !== '<-') {
      const arrow = model?.form === '->' ? this.arrowBetween(model, outerOf(model.node.body)) : undefined;
      return [{ start: rest.start, end: rest.start, text: written + (arrow ?? ' -> ') }];
    }
    const arrow = this.arrowBetween(outerOf(model.node.body), model) ?? ' <- ';
    return [...(next ? followed(reader, plain(next)) : []), { start: rest.end, end: rest.end, text: arrow + written }];
  }

  /** Returns an arrow with the blanks around it, for a new one to imitate. */
  private arrowBetween(left: Span, right: Span): string | undefined {
    const gap = this.reader.text.slice(left.end, right.start);
    return /^\s+(->|<-)\s+$/.test(gap) ? gap : undefined;
  }

  private remove(links: readonly Link[]): Edit[] {
    const { reader } = this;
    const link = links[this.change.position - 1];
    const body = outerOf(link.node.body);
    const isBackward = link.form === '<-';
    const whole = isBackward ? { start: body.end, end: link.end } : { start: link.start, end: body.start };
    const gap = reader.slice(isBackward ? { start: body.end, end: link.start } : { start: link.end, end: body.start });
    const next = links.at(this.change.position);
    const loosened = isBackward && next?.form === '<-' ? unfollowed(reader, plain(next), link) : [];
    const inner = leavingComments(reader.source, link);
    if (!inner && !gap.includes('%')) return [...loosened, { ...whole, text: '' }];
    // The comments in between stay, each with the line end that closes it.
    const pieces = link.form === 'binder' ? [link] : [link, link.sign];
    return pieces.map(({ start, end }) => {
      if (inner?.start === start) return inner;
      while (reader.text[end] === ' ') end++;
      return { start, end, text: '' };
    });
  }
}
