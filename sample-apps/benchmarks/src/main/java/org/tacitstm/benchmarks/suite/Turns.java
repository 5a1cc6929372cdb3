package org.tacitstm.benchmarks.suite;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * Lets a batch of JVMs run one JMH iteration each, in rotation. A machine's speed drifts by more
 * than the contenders differ, and this way the drift reaches both sides of a ratio alike.
 *
 * <p>A byte sent to a JVM's {@link TurnTaker} starts its turn. A byte back, or its exit, ends it.
 */
final class Turns implements Closeable {
  private static final int BACKLOG = 1_024;
  private static final int POLL_MILLIS = 50;

  private final ServerSocket door = new ServerSocket(0, BACKLOG, InetAddress.getLoopbackAddress());
  private final List<Socket> players = new ArrayList<>();

  Turns() throws IOException {
    door.setSoTimeout(POLL_MILLIS);
  }

  int port() {
    return door.getLocalPort();
  }

  /** Hands out turns until no JVM is left, starting only when all that are running have joined. */
  void play(LongSupplier runningJvms) throws IOException, InterruptedException {
    for (long running; (running = runningJvms.getAsLong()) > 0; ) {
      if (players.size() < running) {
        admit();
      } else {
        while (!players.isEmpty()) {
          playRound();
          Compilers.awaitIdle();
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    door.close();
    for (Socket player : players) {
      player.close();
    }
  }

  @SuppressWarnings("EmptyCatch") // The caller looks again at how many are still to come.
  private void admit() throws IOException {
    try {
      players.add(door.accept());
    } catch (SocketTimeoutException nobodyYet) {
    }
  }

  private void playRound() throws IOException {
    for (Socket player : List.copyOf(players)) {
      if (!wantsAnotherAfterTurn(player)) {
        players.remove(player);
        player.close();
      }
    }
  }

  private static boolean wantsAnotherAfterTurn(Socket player) {
    try {
      player.getOutputStream().write(0);
      return player.getInputStream().read() >= 0;
    } catch (IOException exited) {
      return false; // If it failed, JMH reports that.
    }
  }
}
