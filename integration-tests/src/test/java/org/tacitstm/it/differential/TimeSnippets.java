package org.tacitstm.it.differential;

import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import java.time.Clock;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.chrono.Chronology;
import java.time.chrono.JapaneseDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.FormatStyle;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.time.temporal.WeekFields;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Dates and times, old and new. Each locale and zone is used once, so that its caches are cold. */
@SuppressWarnings({"JavaUtilDate", "UnnecessaryStringBuilder"}) // Users write such code.
class TimeSnippets {
  private static final LocalDateTime NOON = LocalDateTime.of(2020, 1, 2, 12, 0);

  private static DateTimeFormatter pattern(String pattern, String language) {
    return DateTimeFormatter.ofPattern(pattern, Locale.forLanguageTag(language));
  }

  private static Calendar calendar(String zone) {
    Calendar calendar = Calendar.getInstance(TimeZone.getTimeZone(zone), Locale.ITALY);
    calendar.setTimeInMillis(0);
    return calendar;
  }

  @TestFactory
  Stream<DynamicTest> javaTime() {
    return tests(
        on(
            "a due date",
            () -> new LocalDate[] {NOON.toLocalDate()},
            due -> due[0] = due[0].with(TemporalAdjusters.next(DayOfWeek.FRIDAY))),
        doing(
            "month names into a builder",
            StringBuilder::new,
            text -> pattern("EEEE d MMMM", "el").formatTo(NOON, text)),
        doing(
            "a localized style into a builder",
            StringBuilder::new,
            text ->
                DateTimeFormatter.ofLocalizedDate(FormatStyle.FULL)
                    .withLocale(Locale.KOREA)
                    .formatTo(NOON, text)),
        doing(
            "a zone's name into a builder",
            StringBuilder::new,
            text -> pattern("zzzz B", "sk").formatTo(NOON.atZone(ZoneId.of("Europe/Oslo")), text)),
        local(
            "parsing with a query",
            () -> pattern("d MMM uuuu", "id").parse("2 Mei 2020", LocalDate::from)),
        local(
            "parsing a zone",
            () ->
                DateTimeFormatter.ISO_ZONED_DATE_TIME.parse(
                    new StringBuilder("2050-06-01T10:00+02:00[Europe/Rome]"), ZonedDateTime::from)),
        local(
            "parsing a zone's name",
            () ->
                pattern("uuuu-MM-dd HH z", "en-AU")
                    .parse("2020-01-02 10 UTC", ZonedDateTime::from)
                    .toInstant()),
        local(
            "building a formatter",
            () ->
                new DateTimeFormatterBuilder()
                    .parseCaseInsensitive()
                    .appendPattern("MMM")
                    .appendLiteral('/')
                    .toFormatter(Locale.CANADA)
                    .format(NOON)),
        local(
            "a far transition",
            () -> ZoneId.of("America/Denver").getRules().getValidOffsets(NOON.plusYears(70))),
        local("weeks", () -> NOON.get(WeekFields.of(Locale.forLanguageTag("ar-EG")).weekOfYear())),
        local(
            "a range of dates",
            () ->
                NOON.toLocalDate()
                    .datesUntil(LocalDate.of(2020, 1, 9))
                    .map(LocalDate::getDayOfWeek)
                    .toList()),
        local(
            "durations",
            () ->
                Duration.parse("PT90M").plus(ChronoUnit.DAYS.getDuration())
                    + " "
                    + Period.ofWeeks(2).getUnits()),
        local(
            "a Japanese date", () -> JapaneseDate.from(NOON).plus(1, ChronoUnit.YEARS).toString()),
        local("a chronology by name", () -> Chronology.of("Hijrah").date(NOON).toString()),
        local(
            "an offset clock",
            () ->
                LocalDate.now(
                    Clock.offset(
                        Clock.fixed(Instant.EPOCH, ZoneOffset.ofHours(5)), Duration.ofDays(1)))),
        local("all zones", () -> ZoneId.getAvailableZoneIds().contains("Asia/Seoul")));
  }

  @TestFactory
  Stream<DynamicTest> calendars() {
    return tests(
        doing("a shared date", () -> new Date(0), date -> date.setTime(date.getTime() + 1000)),
        doing(
                "a shared calendar",
                () -> calendar("Europe/Paris"),
                calendar -> calendar.add(Calendar.MONTH, 7))
            .seenAs(Calendar::getTimeInMillis),
        doing(
                "a shared time zone",
                () -> TimeZone.getTimeZone("Asia/Dubai"),
                zone -> zone.setRawOffset(zone.getRawOffset() + 1))
            .seenAs(TimeZone::getRawOffset)
            .irrevocable(),
        doing(
            "a shared timestamp",
            () -> new java.sql.Timestamp(0),
            time -> time.setNanos(time.getNanos() + 1)),
        local(
            "a local calendar",
            () ->
                calendar("Africa/Cairo")
                    .getDisplayName(Calendar.MONTH, Calendar.LONG, Locale.CHINA)),
        local(
            "a Buddhist calendar",
            () -> Calendar.getInstance(Locale.forLanguageTag("th-TH")).getCalendarType()),
        local(
            "a Julian date",
            () -> new GregorianCalendar(1400, Calendar.MAY, 1).getTime().toString()),
        local(
            "a calendar in the far future",
            () ->
                GregorianCalendar.from(NOON.plusYears(90).atZone(ZoneId.of("Europe/Riga")))
                    .get(Calendar.DST_OFFSET)),
        local(
            "a zone's display name",
            () -> TimeZone.getTimeZone("America/Lima").getDisplayName(Locale.GERMANY)),
        local("an SQL date", () -> java.sql.Date.valueOf("2020-01-02").toLocalDate()));
  }
}
