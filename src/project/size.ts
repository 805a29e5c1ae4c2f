const DEFAULT_MEMORY_MEGABYTES = 2048;

/** How much memory the engine may fill with live data. */
export function memoryMegabytes(): number {
  const chosen = Number(process.env.ELF_MEMORY_MB);
  return Number.isFinite(chosen) && chosen > 0 ? Math.max(Math.round(chosen), 32) : DEFAULT_MEMORY_MEGABYTES;
}
