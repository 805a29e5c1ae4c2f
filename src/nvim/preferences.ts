// The user's choices. Neovim keeps a copy and hands it to each new host, so they outlive both host and server.
import type { Configuration } from '../project/config.js';
import { identityOf } from '../project/disk.js';
import type { ProjectInfo, Target } from '../server/protocol.js';
import { sourceOf, type BufferSource, type Invocation } from './invocation.js';

/** A subject is a file, with the configuration that was chosen for it if the nearest is not wanted. */
export type Subject = Pick<Target, 'file' | 'config'>;

export interface Preferences {
  chatter?: number;
  trace?: number;
  /** The user named these configurations, the latest first. Each has the real paths of the files that it governs. */
  chosen: { config: string; files: string[] }[];
  /** The last command was about this, and so is a command that is given in no Elf buffer. */
  last?: Subject;
  /** The user has had the offer to add these files to a configuration. */
  offered: string[];
  /** `query` is absent until the user toggles it. */
  modes: { buf: number; query?: boolean; toTop?: boolean }[];
}

export function noPreferences(): Preferences {
  return { chosen: [], offered: [], modes: [] };
}

/** A command asks several times of one reply, and each path costs a call to the system. */
const knownMembers = new WeakMap<ProjectInfo, string[]>();

/** Returns the real paths of a project's configuration and files. */
export function membersOf(project: ProjectInfo): string[] {
  const { config, files } = project;
  const members =
    knownMembers.get(project) ?? [...(config ? [config] : []), ...files.map(({ file }) => file)].map(identityOf);
  knownMembers.set(project, members);
  return members;
}

/** Lists a configuration's own file, those that it includes, and all that they list. */
export function filesOf({ file, included, listings }: Configuration): string[] {
  return [file, ...included, ...listings.map((listing) => listing.file)];
}

export function chosenConfig(preferences: Preferences, file: string): string | undefined {
  const identity = identityOf(file);
  return preferences.chosen.find(({ files }) => files.includes(identity))?.config;
}

export function subjectOfSource(preferences: Preferences, { file, isConfig }: BufferSource): Subject {
  return { file, config: isConfig ? file : chosenConfig(preferences, file) };
}

/** The subject is the source's file, which is remembered for later commands that have no source. */
export function subjectOf(invocation: Invocation, preferences: Preferences): Subject {
  if (!invocation.source && preferences.last) return preferences.last;
  const source = sourceOf(invocation);
  return source.isOtherRevision ? { file: source.file } : (preferences.last = subjectOfSource(preferences, source));
}

export function choose(preferences: Preferences, config: string, files: string[]): void {
  preferences.chosen = [{ config, files }, ...preferences.chosen.filter((choice) => choice.config !== config)];
}

export function modesOf(preferences: Preferences, buf: number): Preferences['modes'][number] {
  let modes = preferences.modes.find((entry) => entry.buf === buf);
  if (!modes) preferences.modes.push((modes = { buf }));
  return modes;
}
