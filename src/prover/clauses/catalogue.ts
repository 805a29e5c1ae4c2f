// A catalogue files a signature's constants by family, so that a proof pays only for the families that it asks about.
import { append } from '../../lf/lists.js';
import { familyOf, telescope } from '../../lf/normalise.js';
import type { Signature } from '../../lf/signature.js';
import type { Constant } from '../../lf/term.js';
import { aliasedBy } from '../../writing/terms.js';

const catalogues = new WeakMap<Signature, Catalogue>();

/** Each list holds places, in order. A place is the number of constants that are declared before one. */
export class Catalogue {
  readonly constants: Constant[] = [];
  readonly byName = new Map<string, number[]>();
  /** A constant is filed with the abbreviations that are other names for it. */
  readonly byMeaning = new Map<Constant, number[]>();
  /** Files each object under its family. */
  readonly objects = new Map<Constant, number[]>();
  /** Files each family under those of its arguments. */
  readonly families = new Map<Constant, number[]>();

  /** Returns the catalogue of the signature as it now is. Only what has changed since the last call is filed again. */
  static of(signature: Signature): Catalogue {
    const catalogue = catalogues.get(signature) ?? new Catalogue();
    catalogues.set(signature, catalogue);
    catalogue.follow(signature.constants());
    return catalogue;
  }

  meaningAt(place: number): Constant {
    const constant = this.constants[place];
    return (constant.definition?.abbreviation && aliasedBy(constant)) || constant;
  }

  private follow(present: readonly Constant[]): void {
    const { constants } = this;
    let same = 0;
    while (same < constants.length && constants[same] === present[same]) same++;
    for (; constants.length > same; constants.pop()) {
      for (const [lists, key] of this.headingsAt(constants.length - 1)) {
        lists.get(key)?.pop();
        if (lists.get(key)?.length === 0) lists.delete(key);
      }
    }
    for (let place = same; place < present.length; place++) {
      constants.push(present[place]);
      for (const [lists, key] of this.headingsAt(place)) append(lists, key, place);
    }
  }

  private headingsAt(place: number): (readonly [Map<unknown, number[]>, unknown])[] {
    const meaning = this.meaningAt(place);
    const { role, type } = meaning;
    const isObject = role === 'object';
    const binders = role === 'family' ? telescope(type).binders : [];
    const families = isObject ? [familyOf(type)] : [...new Set(binders.map(({ domain }) => familyOf(domain)))];
    return [
      [this.byName, this.constants[place].name],
      [this.byMeaning, meaning],
      ...families.map((family) => [isObject ? this.objects : this.families, family] as const),
    ];
  }
}
