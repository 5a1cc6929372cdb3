package org.tacitstm.benchmarks.peer;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import scala.concurrent.stm.InTxn;
import scala.concurrent.stm.Ref;
import scala.concurrent.stm.Ref$;
import scala.concurrent.stm.TxnExecutor;
import scala.concurrent.stm.TxnUnknown$;
import scala.reflect.ClassTag;

/**
 * ScalaSTM as Scala code calls it: with the transaction passed along and refs of primitives. Its
 * Java API would look the transaction up at every access.
 */
public final class ScalaStm implements RefStm<InTxn, Ref<Object>> {
  private static final TxnExecutor ATOMIC = TxnExecutor.defaultAtomic();

  @Override
  public <V> V atomically(Access access, Function<InTxn, V> body) {
    return ATOMIC.apply(body::apply, TxnUnknown$.MODULE$);
  }

  @Override
  public Ref<Object> newRef(@Nullable Object value) {
    return Ref$.MODULE$.factory().newRef(value, ClassTag.AnyRef());
  }

  @Override
  public @Nullable Object get(InTxn transaction, Ref<Object> ref) {
    return ref.get(transaction);
  }

  @Override
  public void set(InTxn transaction, Ref<Object> ref, @Nullable Object value) {
    ref.set(value, transaction);
  }

  @Override
  public Ref<Object> newLong(long value) {
    return Ref$.MODULE$.apply(value);
  }
}
