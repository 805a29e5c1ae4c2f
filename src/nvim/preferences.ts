import { identityOf } from '../project/disk.js';
import type { ProjectInfo } from '../server/protocol.js';

/** The user's choices. Neovim keeps a copy and hands it to each new host, so they outlive both host and server. */
export interface Memory {
  chatter?: number;
  trace?: number;
  /** Configurations that the user named, latest first, each with the real paths of the files that it governs. */
  chosen: { config: string; files: string[] }[];
  /** What the last command was about: the subject of a command given outside any Elf buffer. */
  last?: { file: string; config?: string };
  /** Files whose addition to a configuration has been offered. */
  offered: string[];
  /** `query` is absent until the user toggles it. */
  modes: { buf: number; query?: boolean; toTop?: boolean }[];
}

export function emptyMemory(): Memory {
  return { chosen: [], offered: [], modes: [] };
}

/** A command asks several times of one reply, and each path costs a call to the system. */
const knownMembers = new WeakMap<ProjectInfo, string[]>();

/** The real paths of a project's configuration and files. */
export function membersOf(project: ProjectInfo): string[] {
  const { config, files } = project;
  const members =
    knownMembers.get(project) ?? [...(config ? [config] : []), ...files.map(({ file }) => file)].map(identityOf);
  knownMembers.set(project, members);
  return members;
}

export function chosenConfig(memory: Memory, file: string): string | undefined {
  const identity = identityOf(file);
  return memory.chosen.find(({ files }) => files.includes(identity))?.config;
}

export function choose(memory: Memory, config: string, files: string[]): void {
  memory.chosen = [{ config, files }, ...memory.chosen.filter((choice) => choice.config !== config)];
}

export function modesOf(memory: Memory, buf: number): Memory['modes'][number] {
  let modes = memory.modes.find((entry) => entry.buf === buf);
  if (!modes) memory.modes.push((modes = { buf }));
  return modes;
}
