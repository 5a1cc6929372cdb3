package com.acme.app;

import com.acme.model.Stock;
import java.nio.file.Files;
import java.nio.file.Path;
import org.tacitstm.annotation.Atomic;
import org.vendor.Kit;

/** Prints what a rollback makes of its own object, and of three objects of another organization. */
public class Main {
  @Atomic
  static void changeAndFail(Stock stock, Kit.Tally tally, Kit.Journal journal, Kit.Page page)
      throws Exception {
    stock.add();
    tally.count(stock::add);
    journal.append();
    page.close();
    throw new IllegalStateException();
  }

  public static void main(String[] arguments) throws Exception {
    Stock stock = new Stock();
    Kit.Tally tally = new Kit.Tally();
    Kit.Journal journal = new Kit.Journal(Files.createTempFile(Path.of(arguments[0]), "", ".log"));
    Kit.Page page = new Kit.Page();
    try {
      changeAndFail(stock, tally, journal, page);
    } catch (IllegalStateException expected) {
      System.out.printf(
          "stock=%d tally=%d journal=%d closed=%b%n",
          stock.items, tally.total, journal.entries, page.bytes == null);
    }
  }
}
