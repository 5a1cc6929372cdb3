package org.tacitstm.verification.driver;

import java.io.IOException;
import java.io.ObjectInputStream;
import org.tacitstm.internal.algorithm.Algorithm;
import org.tacitstm.internal.catalogue.Catalogue;
import org.tacitstm.internal.config.Settings;

/** Agent arguments, parsed once as they enter the sandbox. */
public final class Arguments implements AlgorithmFactory {
  private static final long serialVersionUID = 1L;

  private final String text;
  private transient Settings settings;

  public Arguments(String text) {
    this.text = text;
  }

  @Override
  public Algorithm create() {
    return Catalogue.create(settings);
  }

  Settings settings() {
    return settings;
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    settings = Settings.parse(text);
  }
}
