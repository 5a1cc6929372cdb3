package org.tacitstm.it.samples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tacitstm.it.samples.SeatService.Reply;

class SeatsIT {
  private static final String RESERVATIONS = "/reservations";
  private static final int CUSTOMERS = 8;
  private static final int REQUESTS_EACH = 150;

  @TempDir static Path folder;
  private static SeatService service;

  @BeforeAll
  static void start() throws IOException {
    service = new SeatService(folder);
  }

  @AfterAll
  static void stop() {
    if (service != null) {
      service.close();
    }
  }

  @AfterEach
  void cancelAll() throws Exception {
    for (JsonNode reservation : service.get(RESERVATIONS)) {
      service.send("DELETE", pathOf(reservation), "");
    }
    assertEquals(200, service.get("/seats").size());
    assertConsistent();
  }

  @Test
  void underLoadEveryCustomerHoldsWhatItWasToldAndNoSeatIsSoldTwice() throws Exception {
    List<Callable<List<JsonNode>>> customers =
        IntStream.range(0, CUSTOMERS)
            .<Callable<List<JsonNode>>>mapToObj(n -> () -> shop(n))
            .toList();
    Set<JsonNode> promised = new HashSet<>();
    ExecutorService pool = Executors.newFixedThreadPool(CUSTOMERS);
    try {
      for (Future<List<JsonNode>> held : pool.invokeAll(customers)) {
        promised.addAll(held.get());
      }
    } finally {
      pool.shutdownNow();
    }

    Set<JsonNode> recorded = new HashSet<>();
    service.get(RESERVATIONS).forEach(recorded::add);
    assertEquals(promised, recorded);
    assertTrue(recorded.size() > 1, recorded::toString);
    Set<JsonNode> seats = new HashSet<>();
    service.get("/seats").forEach(seats::add);
    recorded.forEach(each -> each.get("seats").forEach(seat -> assertTrue(seats.add(seat))));
    assertEquals(200, seats.size());
  }

  @Test
  void aFailedExchangeKeepsTheOldSeats() throws Exception {
    String name = "Zoë \"<b>\"";
    JsonNode mine = reserve(name, List.of("A1", " a2")).body();
    reserve("other", List.of("B2"));

    Reply reply = service.send("PUT", pathOf(mine), Map.of("seats", List.of("B1", "B2")));

    assertEquals(409, reply.status());
    assertEquals("Seat B2 is taken", reply.body().get("detail").asText());
    assertEquals(mine, service.get(RESERVATIONS).get(0));
    assertEquals(name, mine.get("customer").asText());
    assertEquals(197, service.get("/seats").size());
  }

  @Test
  void bookingsAreFoundAgainAfterACrash() throws Exception {
    reserve("Zoë", List.of("C2", "C1"));
    JsonNode cancelled = reserve("other", List.of("C3")).body();
    service.send("DELETE", pathOf(cancelled), "");
    assertEquals(409, reserve("late", List.of("C4", "C1")).status());
    JsonNode before = service.get(RESERVATIONS);

    service.kill();
    start();

    assertEquals(before, service.get(RESERVATIONS));
    assertEquals(198, service.get("/seats").size());
    assertEquals(409, reserve("late", List.of("C1")).status());
    long nextId = reserve("late", List.of("C3")).body().get("id").asLong();
    assertTrue(nextId > cancelled.get("id").asLong(), "a number was used again: " + nextId);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          POST   | /reservations    | {"customer":"x","seats":["A1","Z9"]} | 400 | no seat Z9
          POST   | /reservations    | {"customer":"x","seats":["A1","a1"]} | 400 | twice
          POST   | /reservations    | {"customer":"x","seats":[null]}      | 400 | null
          POST   | /reservations    | {"customer":"x"}                     | 400 | at least one seat
          POST   | /reservations    | {"customer":" ","seats":["A1"]}      | 400 | customer must
          POST   | /reservations    | {"customer":                         | 400 | Failed to read
          DELETE | /reservations/-1 | {}                                   | 404 | no reservation -1
          """)
  void aBadRequestIsExplainedAndChangesNothing(
      String method, String path, String body, int status, String reason) throws Exception {
    Reply reply = service.send(method, path, body);

    assertEquals(status, reply.status());
    assertTrue(reply.body().get("detail").asText().contains(reason), reply::toString);
    assertEquals(200, service.get("/seats").size());
  }

  /** Fights over two rows, and returns the reservations that the replies say it holds. */
  private static List<JsonNode> shop(int customer) throws Exception {
    Random random = new Random(customer);
    List<JsonNode> held = new ArrayList<>();
    for (int i = 0; i < REQUESTS_EACH; i++) {
      String row = random.nextBoolean() ? "A" : "B";
      List<String> seats = random.ints(1, 21).distinct().limit(2).mapToObj(n -> row + n).toList();
      int action = random.nextInt(10);
      if (action == 0) {
        assertConsistent();
      } else if (action < 6 || held.isEmpty()) {
        keep(reserve("customer " + customer, seats), 201, held);
      } else if (action < 9) {
        if (keep(service.send("PUT", pathOf(held.get(0)), Map.of("seats", seats)), 200, held)) {
          held.remove(0);
        }
      } else {
        JsonNode oldest = held.remove(0);
        assertEquals(new Reply(200, oldest), service.send("DELETE", pathOf(oldest), ""));
      }
    }
    return held;
  }

  private static boolean keep(Reply reply, int success, List<JsonNode> held) {
    assertTrue(reply.status() == success || reply.status() == 409, reply::toString);
    return reply.status() == success && held.add(reply.body());
  }

  private static Reply reserve(String customer, List<String> seats) throws Exception {
    return service.send("POST", RESERVATIONS, Map.of("customer", customer, "seats", seats));
  }

  private static void assertConsistent() throws Exception {
    JsonNode audit = service.get("/audit");
    assertTrue(audit.path("consistent").asBoolean(), audit::toString);
  }

  private static String pathOf(JsonNode reservation) {
    return RESERVATIONS + "/" + reservation.get("id");
  }
}
