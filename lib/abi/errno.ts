/** Why a call failed. The kernel returns these negated. */
export enum Errno {
  ESRCH = 3,
  EBADF = 9,
  EAGAIN = 11,
  ENOMEM = 12,
  EFAULT = 14,
  EINVAL = 22,
  ENOSYS = 38,
}
