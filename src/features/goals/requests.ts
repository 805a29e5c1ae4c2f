import type { ProofHelp } from '../../authoring/proposal.js';
import type { Position } from '../../project/document.js';
import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import { AT, isInteger, TARGET, type At, type AtItem } from '../shapes.js';
import type { GoalPanel } from './panel.js';

export const requests = {
  /** Says what is given and owed at the range, or what the family there claims, laid out to `settings.width`. */
  goal: request<AtItem, GoalPanel>('question', AT),
  /** Proposes the edit that inserts the premise of that number, counted from 1 as `goal` lists them. */
  premise: request<At & { number: number }, ProofHelp>('question', { ...AT, number: isInteger }),
  /** Proposes the directives that the family at the range lacks. */
  directives: request<At, ProofHelp>('in-order', AT),
  /** Lists the holes of the target's file. */
  holes: request<Target, Position[]>('question', TARGET),
};
