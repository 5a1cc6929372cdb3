package org.tacitstm.it.auto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.it.support.Transactions.Action;

/** Loops whose barriers are moved ahead of them, and arrays that are saved by the page. */
class ArrayLoopScenarios {
  private static final int PLANS = Integer.getInteger("tacit.loops.plans", 600);

  /** On both sides of a page of the undo log, and of the length from which locks cover more. */
  private static final int[] LENGTHS = {3, 70, 1024, 2100, 4200};

  private static final int KERNELS = 32;

  private record Step(int kernel, int from, int to, int value, List<Step> scope, boolean fails) {}

  private static final class Data {
    final boolean[] flags;
    final byte[] bytes;
    final char[] chars;
    final short[] shorts;
    final float[] floats;
    final long[] longs;
    final double[] doubles;
    final Object[] names;
    final int[][] rows;
    int[] ints;
    int limit;
    long sum;
    final Data[] peers = {this, this, this, null};

    Data(int length) {
      flags = new boolean[length];
      bytes = new byte[length];
      chars = new char[length];
      shorts = new short[length];
      floats = new float[length];
      longs = new long[length];
      doubles = new double[length];
      names = new String[length];
      ints = new int[length];
      rows = new int[][] {new int[length], ints, new int[length / 2], null};
    }

    Object[] arrays() {
      return new Object[] {
        flags, bytes, chars, shorts, floats, longs, doubles, names, ints, rows, rows[0], rows[1],
        rows[2], rows[3]
      };
    }

    Object[] contents() {
      return new Object[] {arrays(), limit, sum};
    }

    /** Returns what puts everything back as it is now. */
    Runnable snapshot() {
      List<Runnable> restorers = new ArrayList<>();
      for (Object array : arrays()) {
        if (array != null) {
          int length = Array.getLength(array);
          Object copy = Array.newInstance(array.getClass().getComponentType(), length);
          System.arraycopy(array, 0, copy, 0, length);
          restorers.add(() -> System.arraycopy(copy, 0, array, 0, length));
        }
      }
      int[] oldInts = ints;
      int oldLimit = limit;
      long oldSum = sum;
      return () -> {
        restorers.forEach(Runnable::run);
        ints = oldInts;
        limit = oldLimit;
        sum = oldSum;
      };
    }

    void run(int kernel, int from, int to, int value) {
      switch (kernel / 8) {
        case 0 -> sweep(kernel, from, to, value);
        case 1 -> sweepOddly(kernel - 8, from, to, value);
        case 2 -> rearrange(kernel - 16, from, to, value);
        default -> sweepThrough(peers[value & 3], kernel - 24, from, to, value);
      }
    }

    /** The peer is this, or null. */
    private void sweepThrough(Data peer, int kernel, int from, int to, int value) {
      switch (kernel) {
        case 0 -> {
          for (int i = from; i < to; i++) {
            longs[i] += peer.ints[i] + value;
          }
        }
        case 1 -> {
          for (int i = from; i < to; i++) {
            sum++;
            peer.rows[value % 3][i] += 1;
          }
        }
        case 2 -> {
          for (int i = 0; i < peer.limit; i++) {
            peers[value >> 2].shorts[i]++;
          }
        }
        case 3 -> {
          for (int i = from; i < to; i++) {
            chars[i]++;
            ints[peer.limit + i] = value;
          }
        }
        case 4 -> {
          for (int i = from; i < to; i++) {
            peer.ints[i]++;
            ints = rows[i & 1];
          }
        }
        case 5 -> {
          for (int i = from; i < to; i++) {
            floats[i] = i > to - value ? peer.floats[i] + 1 : 2;
          }
        }
        case 6 -> {
          Data[] targets = {new Data(0), this, peer};
          for (int i = from; i < to; i++) {
            targets[i / 50 % 3].sum += i;
          }
        }
        default -> {
          int[][] targets = {new int[ints.length], ints, rows[0]};
          for (int i = from; i < to; i++) {
            targets[i / 50 % 3][i] += value;
          }
        }
      }
    }

    private void sweep(int kernel, int from, int to, int value) {
      switch (kernel) {
        case 0 -> {
          for (int i = from; i < to; i++) {
            flags[i] = !flags[i];
            bytes[i] += (byte) value;
          }
        }
        case 1 -> {
          for (int i = from; i < to; i++) {
            chars[i] = (char) (shorts[i]++ + value);
          }
        }
        case 2 -> {
          for (int i = from; i < to; i++) {
            floats[i] += value;
            doubles[i] -= floats[i];
          }
        }
        case 3 -> {
          for (int i = from; i < to; i++) {
            longs[i] = 31 * longs[i] + ints[i] + value;
          }
        }
        case 4 -> {
          for (int i = from; i < to; i++) {
            ints[i + 1] = ints[i] + value;
          }
        }
        case 5 -> {
          for (int i = from; i < to; i++) {
            ints[i - value] += i;
          }
        }
        case 6 -> {
          for (int i = from; i < to; i++) {
            rows[value & 3][i] += rows[0][i] + 1;
          }
        }
        default -> {
          for (int i = 0; i < rows[value & 3].length; i++) {
            sum += ints[i]++;
          }
        }
      }
    }

    private void sweepOddly(int kernel, int from, int to, int value) {
      switch (kernel) {
        case 0 -> {
          for (int i = from; i < to; i++) {
            ints[i] = 1000 / (i - from - 9 * value);
          }
        }
        case 1 -> {
          Object name = value % 2 == 0 ? "even" : "odd";
          for (int i = from; i < to; i++) {
            names[i] = i == from + 20 * value ? this : name;
          }
        }
        case 2 -> {
          for (int i = from; i < to; i++) {
            if (((ints[i] + i) & 3) == 0) {
              longs[i]++;
            } else {
              ints[i]--;
            }
          }
        }
        case 3 -> {
          for (int i = from; i < to; i++) {
            ints[i * 7 % ints.length] += value;
          }
        }
        case 4 -> {
          limit = to;
          for (int i = from; i < limit; i++) {
            ints[i] = limit--;
          }
        }
        case 5 -> {
          for (int i = from; i < to; i++) {
            ints[i]++;
            ints = rows[i & 1];
          }
        }
        case 6 -> {
          for (int i = from; i < to; i++) {
            rows[0][i]++;
            rows[0] = rows[1 + (i & 1)];
          }
        }
        default -> {
          for (int i = to - 1; i >= from; i--) {
            bytes[i] ^= (byte) i;
          }
        }
      }
    }

    private void rearrange(int kernel, int from, int to, int value) {
      switch (kernel) {
        case 0 -> Arrays.fill(ints, from, to, value);
        case 1 -> Arrays.sort(longs, from, to);
        case 2 -> System.arraycopy(ints, from, rows[value & 3], value, to - from);
        case 3 -> System.arraycopy(names, from, names, value, to - from);
        case 4 -> ints = ints.clone();
        case 5 -> rows[value % 3] = new int[longs.length];
        case 6 -> ints[from] = value;
        default -> {
          for (int pass = 0; pass < 20; pass++) {
            for (int i = from; i < to; i++) {
              sum += shorts[i] + pass;
            }
          }
        }
      }
    }
  }

  @Test
  void randomLoopsInNestedScopesAgreeWithPlainCode() {
    long irrevocable = Stm.statistics().irrevocable();
    for (int seed = 0; seed < PLANS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int length = LENGTHS[seed % LENGTHS.length];
      Data plain = new Data(length);
      Data tracked = new Data(length);
      for (int transaction = 0; transaction < 3; transaction++) {
        Step plan = scope(random, length, 3);
        run(plan, plain, false);
        run(plan, tracked, true);
        assertTrue(Arrays.deepEquals(plain.contents(), tracked.contents()), plan::toString);
      }
    }
    assertEquals(irrevocable, Stm.statistics().irrevocable());
  }

  private static Step scope(SplittableRandom random, int length, int depth) {
    List<Step> steps = new ArrayList<>();
    for (int left = random.nextInt(1, 6); left > 0; left--) {
      if (depth > 0 && random.nextInt(3) == 0) {
        steps.add(scope(random, length, depth - 1));
      } else {
        int from = random.nextBoolean() ? random.nextInt(-1, 8) : random.nextInt(length);
        int to = random.nextInt(4) == 0 ? length + random.nextInt(2) : random.nextInt(length);
        steps.add(
            new Step(
                random.nextInt(KERNELS),
                from,
                to,
                random.nextInt(12),
                List.of(),
                random.nextBoolean()));
      }
    }
    return new Step(0, 0, 0, 0, steps, random.nextInt(3) == 0);
  }

  /** A step that fails lets its exception out of the scope, and a scope that fails throws one. */
  private static void run(Step step, Data data, boolean tracked) {
    boolean isScope = !step.scope.isEmpty();
    Runnable restore = isScope && !tracked ? data.snapshot() : null;
    try {
      if (!isScope) {
        data.run(step.kernel, step.from, step.to, step.value);
      } else if (tracked) {
        Stm.atomic(() -> runScope(step, data, true));
      } else {
        runScope(step, data, false);
      }
    } catch (RuntimeException thrown) {
      if (restore != null) {
        restore.run();
      }
      if (!isScope && step.fails) {
        throw thrown;
      }
      data.sum += thrown.getClass().getName().length();
    }
  }

  private static void runScope(Step scope, Data data, boolean tracked) {
    for (Step step : scope.scope) {
      run(step, data, tracked);
    }
    if (scope.fails) {
      throw new Rollback();
    }
  }

  @Test
  void anUndoLeavesWhatAnOrdinaryThreadWroteBetweenAndBeside() {
    byte[] cells = new byte[3000];
    byte[] expected = new byte[cells.length];
    Runnable neighbour =
        () -> {
          for (int i = 0; i < cells.length; i++) {
            if (i < 1000 ? i % 2 == 1 : i < 2000 ? i % 3 != 0 : i < 2101 || i >= 2900) {
              cells[i] = 7;
              expected[i] = 7;
            }
          }
        };
    rolledBack(
        () -> {
          for (int i = 0; i < 1000; i += 2) {
            cells[i] = 1;
          }
          committed(
              () -> {
                for (int i = 1000; i < 2000; i++) {
                  if (i % 3 == 0) {
                    cells[i] = 2;
                  }
                }
              });
          for (int i = 2100; i < 2899; i++) {
            cells[i + 1] = 3;
          }
          onAnotherThread(neighbour);
        });
    assertEquals(7, expected[2100]);
    assertArrayEquals(expected, cells);
  }

  @Test
  void anUndoLeavesTheElementsThatAFailedLoopNeverReached() {
    int[] half = new int[100];
    int[] divisors = new int[200];
    Arrays.fill(divisors, 0, 100, 1);
    Data[] owners = new Data[200];
    Arrays.fill(owners, 0, 100, new Data(0));
    List<Consumer<int[]>> loops =
        List.of(
            cells -> {
              for (int i = 0; i < 200; i++) {
                cells[i] = half[i] + 1;
              }
            },
            cells -> {
              for (int i = 0; i < 200; i++) {
                cells[i] = 1 / divisors[i];
              }
            },
            cells -> {
              for (int i = 0; i < 200; i++) {
                cells[i] = owners[i].limit + 1;
              }
            },
            cells -> {
              for (int i = 0; i < 200; i++) {
                cells[i] = half[i >> 1 << 1] + 1;
              }
            },
            cells -> {
              for (int i = 0; i < 200; i++) {
                cells[i] = Math.addExact(Integer.MAX_VALUE - 99, i);
              }
            });
    for (Consumer<int[]> loop : loops) {
      int[] cells = new int[200];
      rolledBack(
          () -> {
            Stm.becomeIrrevocable(); // Only so that the neighbour runs once.
            try {
              loop.accept(cells);
            } catch (RuntimeException atTheHundredth) {
              onAnotherThread(() -> Arrays.fill(cells, 100, 200, 7));
            }
          });
      int[] expected = new int[200];
      Arrays.fill(expected, 100, 200, 7);
      assertArrayEquals(expected, cells, "loop " + loops.indexOf(loop));
    }
  }

  @Test
  void anUndoLeavesTheElementsOfALoopThatFailedOnANullOwner() {
    Data nobody = null;
    int[] cells = new int[200];
    rolledBack(
        () -> {
          Stm.becomeIrrevocable(); // Only so that the neighbour runs once.
          try {
            copyFrom(nobody, cells);
          } catch (NullPointerException atTheFirst) {
            onAnotherThread(() -> Arrays.fill(cells, 7));
          }
        });
    assertEquals(1400, Arrays.stream(cells).sum());
  }

  private static void copyFrom(Data owner, int[] cells) {
    for (int i = 0; i < cells.length; i++) {
      cells[i] = owner.ints[i] + 1;
    }
  }

  @Test
  void anUndoLeavesTheElementsThatAFailedCopyNeverReached() {
    Object[] source = new Object[200];
    Arrays.fill(source, "copied");
    source[100] = 1;
    String[] target = new String[200];
    rolledBack(
        () -> {
          try {
            System.arraycopy(source, 0, target, 0, 200);
          } catch (ArrayStoreException atTheHundredth) {
            onAnotherThread(() -> Arrays.fill(target, 100, 200, "kept"));
          }
        });
    String[] expected = new String[200];
    Arrays.fill(expected, 100, 200, "kept");
    assertArrayEquals(expected, target);
  }

  @Test
  void clearingAGridOfShortRowsIsUndone() {
    double[][] grid = new double[5000][2];
    String[][] labels = new String[grid.length][2];
    grid[7][1] = -0.0;
    grid[9][0] = 3;
    labels[8][1] = "kept";
    Action clear =
        () -> {
          for (int x = 0; x < grid.length; x++) {
            for (int z = 0; z < 2; z++) {
              grid[x][z] = 0;
              labels[x][z] = null;
            }
          }
        };
    rolledBack(clear);
    assertArrayEquals(new double[][] {{0, -0.0}, {0, 0}, {3, 0}}, Arrays.copyOfRange(grid, 7, 10));
    assertEquals("kept", labels[8][1]);
    committed(clear);
    assertArrayEquals(new double[grid.length][2], grid);
    assertArrayEquals(new String[grid.length][2], labels);
  }

  @Untracked
  private static void onAnotherThread(Runnable work) {
    Background.run(work::run).result();
  }

  static final class Meter {
    static int step = 1;
    final int[] readings = new int[4];

    void read() {
      for (int i = 0; i < readings.length; i++) {
        readings[i] = step + (i == 1 ? Calibration.offset : 0);
      }
    }
  }

  static final class Calibration {
    static int offset;

    static {
      Meter.step = 10;
    }
  }

  @Test
  void aLoopSeesWhatAnInitializerInItChanged() {
    Meter meter = new Meter();
    committed(
        () -> {
          Stm.becomeIrrevocable();
          meter.read();
        });
    assertArrayEquals(new int[] {1, 1, 10, 10}, meter.readings);
  }

  /** The second transaction must not save the row while the first is still filling it. */
  @Test
  void aRowIsNotSavedBeforeItsCreatorHasCommitted() {
    int[][] rows = {new int[100]};
    Action clearAndUndo = () -> rolledBack(() -> clearRow(rows));
    Background.run(clearAndUndo).result(); // Links it, so that it parks only to wait.
    Gate filling = new Gate();
    Background<Void> creator =
        Background.run(
            () ->
                committed(
                    () -> {
                      int[] row = new int[100];
                      rows[0] = row;
                      filling.pass();
                      Arrays.fill(row, 5);
                    }));
    awaitThat("the new row", () -> filling.reached);
    Background<Void> undone = Background.run(clearAndUndo);
    undone.awaitParked();
    filling.open = true;
    creator.result();
    undone.result();
    assertEquals(500, Arrays.stream(rows[0]).sum());
  }

  private static void clearRow(int[][] rows) {
    for (int i = 0; i < 100; i++) {
      rows[0][i] = 0;
    }
  }

  @Untracked
  private static final class Gate {
    volatile boolean reached;
    volatile boolean open;

    void pass() {
      reached = true;
      awaitThat("the gate to open", () -> open);
    }
  }
}
