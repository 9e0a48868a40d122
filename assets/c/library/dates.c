// Calendar dates. The time zone is UTC.

struct tm {
    int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
};

int __is_leap(int year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

struct tm* gmtime_r(const time_t* time, struct tm* date) {
    time_t seconds = *time;
    if (seconds < 0) __refuse("dates before 1970 are not supported");
    long day = seconds / 86400;
    int year = 1970, month = 0;
    date->tm_sec = seconds % 60;
    date->tm_min = seconds / 60 % 60;
    date->tm_hour = seconds / 3600 % 24;
    date->tm_wday = (day + 4) % 7;
    for (; day >= 365 + __is_leap(year); year++) day -= 365 + __is_leap(year);
    date->tm_yday = day;
    for (int length; day >= (length = month == 1 ? 28 + __is_leap(year) : 31 - month % 7 % 2);
         month++)
        day -= length;
    date->tm_year = year - 1900;
    date->tm_mon = month;
    date->tm_mday = day + 1;
    date->tm_isdst = 0;
    return date;
}

struct tm* localtime_r(const time_t* time, struct tm* date) {
    return gmtime_r(time, date);
}

char* asctime_r(const struct tm* date, char* text) {
    sprintf(text, "%.3s %.3s%3d %.2d:%.2d:%.2d %d\n", "SunMonTueWedThuFriSat" + 3 * date->tm_wday,
            "JanFebMarAprMayJunJulAugSepOctNovDec" + 3 * date->tm_mon, date->tm_mday, date->tm_hour,
            date->tm_min, date->tm_sec, 1900 + date->tm_year);
    return text;
}

char* ctime_r(const time_t* time, char* text) {
    struct tm date;
    return asctime_r(gmtime_r(time, &date), text);
}

// These share their results between threads, as the real ones do.
struct tm __date;
char __date_text[26];

struct tm* gmtime(const time_t* time) {
    return gmtime_r(time, &__date);
}

struct tm* localtime(const time_t* time) {
    return gmtime(time);
}

char* asctime(const struct tm* date) {
    return asctime_r(date, __date_text);
}

char* ctime(const time_t* time) {
    return asctime(gmtime(time));
}
