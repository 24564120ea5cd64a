/** The general registers, numbered as instructions encode them. */
export enum Register {
  eax,
  ecx,
  edx,
  ebx,
  esp,
  ebp,
  esi,
  edi,
}
