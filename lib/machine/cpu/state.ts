import { FIXED_FLAGS, IF } from './flags';
import { Register } from './registers';
import { type FpuState, INITIAL_FPU } from './x87/fpu';

/** All that a process has in the CPU, for the kernel to keep while another runs. */
export interface CpuState {
  /** Indexed by `Register`. */
  registers: Int32Array;
  eip: number;
  eflags: number;
  fpu: FpuState;
}

export function initialState(eip: number, esp: number): CpuState {
  const registers = new Int32Array(8);
  registers[Register.esp] = esp;
  return { registers, eip, eflags: FIXED_FLAGS | IF, fpu: INITIAL_FPU };
}

export function copyState(state: CpuState): CpuState {
  return { ...state, registers: state.registers.slice() };
}
