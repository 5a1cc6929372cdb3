package org.tacitstm.agent.internal.policy;

import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;

/** The JDK's objects that show the same state to every reader, for ever. */
public final class Values {
  private static final Set<String> CLASSES =
      Set.of(
          "java.lang.Boolean",
          "java.lang.Byte",
          "java.lang.Character",
          "java.lang.Class",
          "java.lang.Double",
          "java.lang.Float",
          "java.lang.Integer",
          "java.lang.Long",
          "java.lang.Short",
          "java.lang.String",
          "java.math.BigDecimal",
          "java.math.BigInteger",
          "java.math.MathContext",
          "java.net.URI",
          "java.time.Clock$FixedClock",
          "java.time.Clock$SystemClock",
          "java.time.chrono.IsoChronology",
          "java.time.format.DateTimeFormatter",
          "java.time.format.DecimalStyle",
          "java.time.temporal.ValueRange",
          "java.time.temporal.WeekFields",
          "java.time.zone.ZoneOffsetTransition",
          "java.time.zone.ZoneRules",
          "java.util.Currency",
          "java.util.HexFormat",
          "java.util.Locale",
          "java.util.UUID",
          "java.util.concurrent.ThreadLocalRandom",
          "java.util.regex.Pattern",
          "sun.util.locale.BaseLocale",
          "sun.util.locale.LanguageTag",
          "sun.util.locale.LocaleExtensions");

  private static final ClassValue<Boolean> IS_VALUE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return ClassInfo.isJdk(type)
              && (CLASSES.contains(type.getName())
                  || Enum.class.isAssignableFrom(type)
                  || Charset.class.isAssignableFrom(type)
                  || (type.getPackageName().equals("java.time")
                      && Modifier.isFinal(type.getModifiers())
                      && !type.isMemberClass()
                      && !type.isHidden()));
        }
      };

  private Values() {}

  /** Tells whether the instances of exactly this class are immutable. */
  public static boolean isValue(@Nullable Object object) {
    return object == null
        || object instanceof String
        || object instanceof Integer
        || object instanceof Long
        || object.getClass() == BigDecimal.class
        || IS_VALUE.get(object.getClass());
  }

  /** Tells whether a variable of this type can hold nothing but values. */
  public static boolean isAlwaysValue(Class<?> type) {
    return type.isPrimitive() || (Modifier.isFinal(type.getModifiers()) && IS_VALUE.get(type));
  }

  /** Tells whether a result of this type is likely to be a value. */
  public static boolean mayBeValue(Class<?> type) {
    return type.isPrimitive()
        || IS_VALUE.get(type)
        || type.isAssignableFrom(String.class)
        || type.getPackageName().startsWith("java.time");
  }
}
