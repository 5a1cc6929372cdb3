package org.tacitstm.benchmarks.peer;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.multiverse.api.IsolationLevel;
import org.multiverse.api.TxnExecutor;
import org.multiverse.api.callables.TxnCallable;
import org.multiverse.stms.gamma.GammaStm;
import org.multiverse.stms.gamma.transactionalobjects.BaseGammaTxnRef;
import org.multiverse.stms.gamma.transactionalobjects.GammaTxnLong;
import org.multiverse.stms.gamma.transactionalobjects.GammaTxnRef;
import org.multiverse.stms.gamma.transactions.GammaTxn;
import org.multiverse.stms.gamma.transactions.GammaTxnFactoryBuilder;

/**
 * Multiverse, with an executor for each kind of transaction, since each learns the size of its own.
 * Updates are fat and serializable: lean ones can hang on a tree, and the default level allows
 * write skew.
 */
public final class Multiverse implements RefStm<GammaTxn, BaseGammaTxnRef> {
  private final GammaStm stm = new GammaStm();
  private final TxnExecutor read = lean().newTxnExecutor();
  private final TxnExecutor longRead = lean().setReadonly(true).newTxnExecutor();
  private final TxnExecutor overwrite = lean().newTxnExecutor();
  private final TxnExecutor update =
      lean().setFat().setIsolationLevel(IsolationLevel.Serializable).newTxnExecutor();

  private GammaTxnFactoryBuilder lean() {
    return stm.newTxnFactoryBuilder().setDirtyCheckEnabled(false).setMaxRetries(Integer.MAX_VALUE);
  }

  @Override
  public <V> V atomically(Access access, Function<GammaTxn, V> body) {
    TxnExecutor executor =
        switch (access) {
          case READ -> read;
          case LONG_READ -> longRead;
          case OVERWRITE -> overwrite;
          case UPDATE -> update;
        };
    TxnCallable<V> callable = transaction -> body.apply((GammaTxn) transaction);
    return executor.execute(callable);
  }

  @Override
  public BaseGammaTxnRef newRef(@Nullable Object value) {
    return new GammaTxnRef<>(stm, value);
  }

  @Override
  public @Nullable Object get(GammaTxn transaction, BaseGammaTxnRef ref) {
    return ((GammaTxnRef<?>) ref).get(transaction);
  }

  @Override
  @SuppressWarnings("unchecked") // newRef makes only refs of Object.
  public void set(GammaTxn transaction, BaseGammaTxnRef ref, @Nullable Object value) {
    ((GammaTxnRef<Object>) ref).set(transaction, value);
  }

  @Override
  public BaseGammaTxnRef newLong(long value) {
    return new GammaTxnLong(stm, value);
  }

  @Override
  public long getLong(GammaTxn transaction, BaseGammaTxnRef ref) {
    return ((GammaTxnLong) ref).get(transaction);
  }

  @Override
  public void setLong(GammaTxn transaction, BaseGammaTxnRef ref, long value) {
    ((GammaTxnLong) ref).set(transaction, value);
  }
}
