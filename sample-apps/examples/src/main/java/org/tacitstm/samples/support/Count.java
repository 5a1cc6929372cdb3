package org.tacitstm.samples.support;

import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Parses an option that counts something. */
public final class Count implements ITypeConverter<Integer> {
  private static final int MOST = 10_000_000;

  @Override
  public Integer convert(String text) {
    String digits = text.strip();
    int count = digits.matches("\\d{1,8}") ? Integer.parseInt(digits) : 0;
    if (count < 1 || count > MOST) {
      throw new TypeConversionException("'" + text + "' is not a whole number from 1 to " + MOST);
    }
    return count;
  }
}
