package org.safesched.training.internal.experiment;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps two runs on one folder from doing the same job, by locks on single bytes of one file. The
 * operating system drops a lock when its process dies, so none is ever stale.
 *
 * <p>Locks only save work. Jobs are deterministic and files are replaced whole, so on a file system
 * without locks a job is at worst done twice. Where locks are local to a node, a run can seem alone
 * when it is not, so nothing that another run may still need is deleted on their word.
 */
final class Claims implements AutoCloseable {
  /** Every run shares this byte for as long as it lasts. */
  private static final long PRESENCE = 0;

  /** A run holds this byte while it joins. No job's byte is as high. */
  private static final long DOOR = 1L << 61;

  private final FileChannel channel;
  private final Set<String> held = ConcurrentHashMap.newKeySet();

  /** A hold on a job. */
  interface Claim extends AutoCloseable {
    @Override
    void close();
  }

  /** What a run does on joining, before any other may join. */
  interface Arrival {
    /** Is told whether no other run is present. Where there are no locks, none seems to be. */
    void arrive(boolean alone);
  }

  /** Joins the runs on a folder. If the arrival throws, it does not join. */
  Claims(Path file, Arrival arrival) throws IOException {
    channel =
        FileChannel.open(
            file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    // A lock on a file keeps other processes out, but not the other threads of this one.
    synchronized (Claims.class) {
      Claim door = door();
      try {
        arrival.arrive(announce());
        door.close();
      } catch (RuntimeException e) {
        channel.close();
        throw e;
      }
    }
  }

  /** Returns a hold on an id, or nothing if another worker has it. */
  Optional<Claim> claim(String id) {
    if (!held.add(id)) {
      return Optional.empty();
    }
    try {
      FileLock lock = channel.tryLock(1 + Long.parseLong(id.substring(0, 15), 16), 1, false);
      if (lock != null) {
        return Optional.of(() -> release(id, lock));
      }
    } catch (OverlappingFileLockException e) {
      held.remove(id);
      return Optional.empty();
    } catch (IOException noLocksHere) {
      return Optional.of(() -> held.remove(id));
    }
    held.remove(id);
    return Optional.empty();
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Claim door() {
    try {
      FileLock lock = channel.lock(DOOR, 1, false);
      return () -> release("", lock);
    } catch (IOException noLocksHere) {
      return () -> {};
    }
  }

  /** Returns whether this run is alone. */
  private boolean announce() {
    try {
      boolean alone;
      try (FileLock sole = channel.tryLock(PRESENCE, 1, false)) {
        alone = sole != null;
      }
      channel.lock(PRESENCE, 1, true);
      return alone;
    } catch (OverlappingFileLockException presentAlready) {
      return false;
    } catch (IOException noLocksHere) {
      return true;
    }
  }

  private void release(String id, FileLock lock) {
    try {
      lock.release();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      held.remove(id);
    }
  }
}
