package org.tacitstm.agent.internal.classfile;

/**
 * A method's place in an order in which admitted calls only lead onwards, and so never recurse. It
 * is two numbers rather than a graph, so that no method keeps another's class from being unloaded.
 */
public final class CallRank {
  /** Left before a callee, so that its caller can later be moved for a deeper caller of its own. */
  private static final long ROOM = 1 << 10;

  private static final Object LOCK = new Object();

  private long rank;

  /** No admitted callee ranks lower. Ranks only rise, so that stays true. */
  private long lowestCallee = Long.MAX_VALUE;

  /** Admits a call from this method, unless it might close a cycle of admitted calls. */
  public boolean admitCallTo(CallRank callee) {
    synchronized (LOCK) {
      if (callee.rank <= rank) {
        if (callee == this || callee.lowestCallee <= rank + 1) {
          return false;
        }
        callee.rank = rank + Math.min(ROOM, (callee.lowestCallee - rank) / 2);
      }
      lowestCallee = Math.min(lowestCallee, callee.rank);
      return true;
    }
  }
}
