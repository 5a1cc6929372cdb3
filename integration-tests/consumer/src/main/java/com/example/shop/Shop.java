package com.example.shop;

import java.util.List;
import java.util.Map;
import lombok.Getter;
import lombok.Setter;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** Takes one order that cannot be filled, prints what is left, and exits. */
@SpringBootApplication
public class Shop implements CommandLineRunner {
  private final Warehouse warehouse = new Warehouse(Map.of("tea", 1, "milk", 0));

  @Getter @Setter private int orders;

  public static void main(String[] arguments) {
    SpringApplication.run(Shop.class, arguments);
  }

  @Override
  public void run(String... arguments) {
    try {
      order(List.of("tea", "milk"));
    } catch (IllegalStateException soldOut) {
      System.out.printf(
          "%s left %d orders and %d tea%n",
          Stm.algorithm(), getOrders(), warehouse.stock().get("tea"));
    }
  }

  @Atomic
  private void order(List<String> items) {
    setOrders(getOrders() + 1);
    warehouse.take(items);
  }
}
