package org.tacitstm.verification.driver;

import java.io.Serializable;
import org.tacitstm.internal.algorithm.Algorithm;

/** Creates the algorithm for each execution. It is copied into the sandbox by serialization. */
public interface AlgorithmFactory extends Serializable {
  Algorithm create();
}
