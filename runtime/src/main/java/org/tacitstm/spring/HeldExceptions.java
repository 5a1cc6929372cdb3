package org.tacitstm.spring;

import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tacitstm.annotation.Untracked;

/**
 * Spring's interceptor keeps an exception that commits in a holder, which its callback captures,
 * and throws it afterwards. If the call is rolled back all the same, because it was marked so, the
 * write to the holder is undone too, and the method would seem to have returned null.
 */
final class HeldExceptions {
  private static final String HOLDER =
      "org.springframework.transaction.interceptor.TransactionAspectSupport$ThrowableHolder";

  /** The fields that lead from a callback to the exception, if it is the interceptor's. */
  private static final ClassValue<List<Field>> PATHS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> callback) {
          for (Field holder : callback.getDeclaredFields()) {
            if (holder.getType().getName().equals(HOLDER)) {
              for (Field exception : holder.getType().getDeclaredFields()) {
                if (exception.getType() == Throwable.class) {
                  holder.setAccessible(true);
                  exception.setAccessible(true);
                  return List.of(holder, exception);
                }
              }
            }
          }
          return List.of();
        }
      };

  private HeldExceptions() {}

  static @Nullable Throwable in(Object callback) {
    List<Field> path = pathFrom(callback);
    try {
      return path.isEmpty() ? null : (Throwable) path.get(1).get(path.get(0).get(callback));
    } catch (IllegalAccessException impossible) {
      throw new LinkageError("The fields were made accessible", impossible);
    }
  }

  /** Throws what the callback held, if it holds it no longer. */
  @SuppressWarnings("unchecked") // The interceptor passes on whatever is thrown.
  static <X extends Throwable> void throwIfUndone(@Nullable Throwable held, Object callback)
      throws X {
    if (held != null && in(callback) == null) {
      throw (X) held;
    }
  }

  @Untracked
  private static List<Field> pathFrom(Object callback) {
    return PATHS.get(callback.getClass());
  }
}
