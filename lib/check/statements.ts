/* The two statements of the course's project, as milestones, and the base kernel that both build on. */
import type { Case, Milestone } from './case';
import { BASE_CALLS, START } from './cases/base';
import { COW } from './cases/cow';
import { FRAMES } from './cases/frames';
import { FPS, WORKING_GAME } from './cases/game';
import { KEYBOARD } from './cases/keyboard';
import { PROCESSES } from './cases/processes';
import { READ_AT_ONCE, READ_THAT_WAITS } from './cases/read';
import { SCREEN } from './cases/screen';
import { SHARED_ACROSS_FORK, SHMAT } from './cases/shmat';
import { SHMRM } from './cases/shmrm';

export type Project = 2023 | 2026;

export const BASE: Case[] = [START, ...BASE_CALLS, ...PROCESSES];

export const STATEMENTS: Record<Project, Milestone[]> = {
  2023: [KEYBOARD, READ_AT_ONCE, SCREEN, SHMAT, SHMRM, FPS, COW, WORKING_GAME],
  2026: [
    KEYBOARD,
    READ_THAT_WAITS,
    FRAMES,
    SCREEN,
    { ...SHMAT, cases: [...SHMAT.cases, SHARED_ACROSS_FORK] },
    SHMRM,
    FPS,
    WORKING_GAME,
  ],
};

export function casesOf(project: Project): Case[] {
  return [...BASE, ...STATEMENTS[project].flatMap(({ cases }) => cases)];
}
