import { messageOf } from '../../shared/notes/text';

const MISSING = 'The file or its folder does not exist. Check the name and the drive.';
const DENIED = 'Permission was denied. Check the permissions, or choose another place.';
const FULL = 'The disk is full. Free some space, or choose another drive.';
const CROWDED = 'Too many files are open. Close some programs and try again.';

const EXPLANATIONS = new Map(
  Object.entries({
    ENOENT: MISSING,
    ENOTDIR: MISSING,
    EACCES: DENIED,
    EPERM: DENIED,
    ENOSPC: FULL,
    EDQUOT: FULL,
    EMFILE: CROWDED,
    ENFILE: CROWDED,
    EISDIR: 'That is a folder. Choose a file.',
    EFTYPE: 'That is a device or a pipe. Choose an ordinary file.',
    EROFS: 'The drive is read-only. Choose another place.',
    EBUSY: 'The file is open in another program, such as Excel. Close it there and try again.',
    EFBIG: 'The file is too large for this drive. Choose another drive.',
    ENAMETOOLONG: 'The name is too long. Choose a shorter one.',
    EIO: 'The drive reported a fault. Check that it is connected, and try again.',
  }),
);

/** Whole sentences without paths, which the system's own messages would give away. */
export function describeFileError(error: unknown): string {
  if (!(error instanceof Error)) return messageOf(error);
  const { code = '', syscall } = error as NodeJS.ErrnoException;
  const unforeseen = `The system could not use the file (${code}). Try again, or choose another place.`;
  return EXPLANATIONS.get(code) ?? (syscall ? unforeseen : error.message);
}
