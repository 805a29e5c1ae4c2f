// A constant that is shadowed may still go by an abbreviation.
import { asVariable } from '../lf/normalise.js';
import { Tag, type Constant } from '../lf/term.js';

/** Returns the constant that this one only gives another name to. */
export function aliasedBy({ definition, implicit }: Constant): Constant | undefined {
  if (definition === undefined) return undefined;
  let [body, count] = [definition.value, 0];
  for (; body.tag === Tag.Lambda; count++) body = body.body;
  if (body.tag !== Tag.Constant || body.head.implicit !== implicit || body.args.length !== count) return undefined;
  return body.args.every((arg, at) => asVariable(arg) === count - 1 - at) ? body.head : undefined;
}
