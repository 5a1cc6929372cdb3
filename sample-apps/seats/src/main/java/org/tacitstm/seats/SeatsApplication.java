package org.tacitstm.seats;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.tacitstm.Stm;

/** A seat-reservation service whose requests are transactions. */
@SpringBootApplication
public class SeatsApplication {
  public static void main(String[] arguments) {
    Stm.requireAgent();
    SpringApplication.run(SeatsApplication.class, arguments);
  }
}
