/** The shorter side, sharp in a tile on a dense screen. */
const SIDE = 200;
/** A panorama is cut down to this shape. */
const MAX_ASPECT = 2;

/** The decoder turns a picture as its Exif orientation says, and ignores a value that is not valid. */
async function shrink(photo: Blob): Promise<Blob> {
  const bitmap = await createImageBitmap(photo, { imageOrientation: 'from-image' });
  const scale = Math.min(1, SIDE / Math.min(bitmap.width, bitmap.height));
  const [width, height] = [bitmap.width * scale, bitmap.height * scale];
  const fit = (side: number): number => Math.min(SIDE * MAX_ASPECT, Math.round(side));
  const canvas = new OffscreenCanvas(fit(width), fit(height));
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('No canvas');
  context.imageSmoothingQuality = 'high';
  context.drawImage(
    bitmap,
    (canvas.width - width) / 2,
    (canvas.height - height) / 2,
    width,
    height,
  );
  bitmap.close();
  return canvas.convertToBlob({ type: 'image/webp', quality: 0.8 });
}

addEventListener('message', ({ data }: MessageEvent<Blob>) => {
  void shrink(data)
    .catch(() => null)
    .then((thumbnail) => postMessage(thumbnail));
});
