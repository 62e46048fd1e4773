import { z } from 'zod';

const areaSchema = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int().positive(),
  height: z.int().positive(),
});
type Area = z.infer<typeof areaSchema>;

export const placementSchema = z.object({ bounds: areaSchema, maximized: z.boolean() });
export type Placement = z.infer<typeof placementSchema>;

export const MINIMUM_SIZE = { width: 960, height: 600 };
const DEFAULT_SIZE = { width: 1360, height: 860 };
/** As much of the title bar as one needs to drag the window by. */
const GRIP = { width: 120, height: 30 };

function showsTitleBar(screen: Area, { x, y, width }: Area): boolean {
  const shared = Math.min(x + width, screen.x + screen.width) - Math.max(x, screen.x);
  const bottom = screen.y + screen.height;
  return shared >= GRIP.width && y >= screen.y - GRIP.height && y <= bottom - GRIP.height;
}

/** With no position, the window is centred. */
export function startingBounds(
  saved: Area | undefined,
  screens: readonly Area[],
  primary: Area,
): Partial<Area> {
  if (saved && screens.some((screen) => showsTitleBar(screen, saved))) return saved;
  const fit = (side: 'width' | 'height'): number =>
    Math.max(MINIMUM_SIZE[side], Math.min(DEFAULT_SIZE[side], primary[side]));
  return { width: fit('width'), height: fit('height') };
}
