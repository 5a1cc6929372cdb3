package org.tacitstm.spring;

import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.interceptor.DefaultTransactionAttribute;

/** What a call is known by. Spring's interceptor gives a manager of callbacks no name for one. */
final class Names {
  private Names() {}

  /** Returns the name that was set, or else that of the method, with its class. */
  static @Nullable String of(TransactionDefinition definition) {
    return definition.getName() != null ? definition.getName() : methodOf(definition);
  }

  /** Returns the name of the class that has the annotated method, or else the callback. */
  static String classOf(TransactionDefinition definition, Object callback) {
    String method = methodOf(definition);
    return method != null && method.indexOf('.') > 0
        ? method.substring(0, method.lastIndexOf('.'))
        : callback.getClass().getNestHost().getName();
  }

  /** Returns the words that say where a call is, for the end of a message. */
  static String at(TransactionDefinition definition) {
    String name = of(definition);
    return name == null ? "" : " at " + name;
  }

  private static @Nullable String methodOf(TransactionDefinition definition) {
    return definition instanceof DefaultTransactionAttribute attribute
        ? attribute.getDescriptor()
        : null;
  }
}
