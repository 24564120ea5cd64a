/** How many rounds a property test takes. FUZZ=20 makes each twenty times as long. */
export const rounds = (usual) => usual * Number(process.env.FUZZ ?? 1);
