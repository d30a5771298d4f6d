/* A small STM for `etcs-lab node stm --exec`. It needs C99 and its standard library, and nothing else.
 * It reads one step from each line of standard input, and writes one line in reply (docs/adapter.md). */

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Just enough JSON. The lab writes no white space, and a value is a pointer to its first character. */

static const char *after(const char *value)
{
    for (int depth = 0; *value; value++) {
        if (*value == '"') {
            for (value++; *value && *value != '"'; value++)
                if (*value == '\\' && value[1]) value++;
            if (!*value) break;
        } else if (*value == '{' || *value == '[') {
            depth++;
        } else if (*value == '}' || *value == ']') {
            if (depth-- == 0) break;
        } else if (*value == ',' && depth == 0) {
            break;
        }
    }
    return value;
}

/* The first and the next item of a list or member of an object; NULL if there is none. */
static const char *first(const char *value)
{
    return value && (*value == '[' || *value == '{') && !strchr("]}", value[1]) ? value + 1 : NULL;
}

static const char *next(const char *item)
{
    item = after(item);
    return *item == ',' ? item + 1 : NULL;
}

static bool is(const char *value, const char *text)
{
    size_t length = strlen(text);
    return value && *value == '"' && !strncmp(value + 1, text, length) && value[length + 1] == '"';
}

static const char *get(const char *object, const char *key)
{
    for (const char *member = first(object); member; member = next(member))
        if (is(member, key)) return member + strlen(key) + 3;
    return NULL;
}

static bool is_true(const char *value) { return value && *value == 't'; }
static long long number(const char *value) { return value ? atoll(value) : 0; }

/* ---- SUBSET-058 messages: NID_STM, L_MESSAGE, and packets that start with NID_PACKET and L_PACKET. */

enum { MAX_BYTES = 255, MESSAGE_HEAD = 16, PACKET_HEAD = 21, END = 0 };

typedef struct {
    unsigned char bytes[MAX_BYTES];
    int bits;
} Message;

static void put(Message *message, int value, int bits)
{
    for (; bits-- > 0; message->bits++)
        message->bytes[message->bits / 8] |= (value >> bits & 1) << (7 - message->bits % 8);
}

static int peek(const Message *message, int at, int bits)
{
    int value = 0;
    for (; bits-- > 0 && at < message->bits; at++)
        value = value << 1 | (message->bytes[at / 8] >> (7 - at % 8) & 1);
    return value;
}

/* Each field is its width and then its value. */
#define FIELDS(...) ((const int[]){__VA_ARGS__, END})

static void put_packet(Message *message, int nid_packet, const int *fields)
{
    int length = PACKET_HEAD;
    for (const int *field = fields; *field != END; field += 2) length += field[0];
    put(message, nid_packet, 8);
    put(message, length, 13);
    for (const int *field = fields; *field != END; field += 2) put(message, field[1], field[0]);
}

/* ---- The STM of SUBSET-035 chapters 8 and 9. It uses the control connection alone. */

enum { NP, PO, CO, DE, CS, CONDITIONAL_CS, HS, DA, FA };
enum { SLEEPING = 5, NON_LEADING = 11, UNKNOWN = -1, NEVER = -1, RETRY_MS = 10000, VERSION = 4 };

static const char *const STATE_NAMES[] = {"NP", "PO", "CO", "DE", "CS", "CS", "HS", "DA", "FA"};

/* 9.2.1.1: the orders that each state allows. Any other leads to FA. */
static const int ALLOWED[FA + 1] = {
    [PO] = 1 << CO,           [CO] = 1 << DE | 1 << CS, [DE] = 1 << CS,
    [CS] = 1 << HS | 1 << DA, [HS] = 1 << CS | 1 << DA, [DA] = 1 << CS | 1 << CONDITIONAL_CS,
};

typedef struct {
    int state, mode;
    bool connected, requested, in_data_entry, owes_answer, has_national_data;
    long long connect_at_ms;
} Stm;

static const Stm UNPOWERED = {.state = NP, .mode = UNKNOWN, .connect_at_ms = NEVER};

/* Each run has a process of its own, so there is nothing to reset. */
static Stm stm;
static int nid_stm, frames_in_reply;
static bool needs_data_entry;
static long long now_ms;

static void emit(const char *event, const Message *message)
{
    printf("%s{\"prof\":{\"event\":\"%s\",\"function\":\"control\",\"nid_stm\":%d",
           frames_in_reply++ ? "," : "", event, nid_stm);
    if (message) {
        printf(",\"data\":\"");
        for (int i = 0; i < message->bytes[1]; i++) printf("%02x", message->bytes[i]);
        printf("\"");
    }
    printf("%s}}", strcmp(event, "close") ? "" : ",\"final\":true");
}

/* Every message reports the state; only the version goes before that. Without fields, it is the report alone. */
static void send(int nid_packet, const int *fields)
{
    Message message = {.bytes = {(unsigned char)nid_stm}, .bits = MESSAGE_HEAD};
    if (nid_packet == 1) put_packet(&message, nid_packet, fields);
    put_packet(&message, 15, FIELDS(4, stm.state));
    if (nid_packet != 1 && fields) put_packet(&message, nid_packet, fields);
    message.bytes[1] = (unsigned char)((message.bits + 7) / 8);
    emit("data", &message);
}

static void obey(int order)
{
    stm.state = !(ALLOWED[stm.state] >> order & 1) ? FA : order == CONDITIONAL_CS ? CS : order;
    stm.requested = false;
    fprintf(stderr, "%lld ms: now in %s\n", now_ms, STATE_NAMES[stm.state]);
    send(15, NULL);
}

static void read_packet(const Message *message, int start, int end)
{
    int nid_packet = peek(message, start, 8), body = start + PACKET_HEAD;
    if (!stm.connected) {
        if (nid_packet != 1) return;
        stm.connected = peek(message, body, 8) == VERSION;
        if (!stm.connected) emit("close", NULL);
        else if (stm.state == PO) send(181, FIELDS(1, needs_data_entry));
    } else if (nid_packet == 5) {
        stm.mode = peek(message, end - 4, 4);
    } else if (nid_packet == 14) {
        obey(peek(message, body, 4));
    } else if (nid_packet == 175 || nid_packet == 180) {
        stm.owes_answer = stm.in_data_entry;
        stm.has_national_data |= nid_packet == 180;
    } else if (nid_packet == 182) {
        send(183, FIELDS(1, 0, 5, 0));
    } else if (nid_packet == 184) {
        stm.in_data_entry = peek(message, body, 1);
        stm.owes_answer = false;
    }
}

static void read_message(const char *hex)
{
    Message message = {.bits = 0};
    unsigned byte;
    for (; message.bits < 8 * MAX_BYTES && sscanf(hex, "%2x", &byte) == 1; hex += 2) put(&message, (int)byte, 8);
    if (8 * message.bytes[1] != message.bits) return;
    for (int at = MESSAGE_HEAD, length; at + PACKET_HEAD <= message.bits && stm.state != FA; at += length) {
        length = peek(&message, at + 8, 13);
        if (length < PACKET_HEAD || at + length > message.bits) return;
        read_packet(&message, at, at + length);
    }
}

static void receive(const char *frame)
{
    const char *power = get(frame, "power"), *prof = get(frame, "prof"), *event = get(prof, "event");
    if (power && !is_true(get(power, "on"))) {
        stm = UNPOWERED;
    } else if (power && stm.state == NP) {
        stm.state = PO;
        stm.connect_at_ms = now_ms;
    } else if (stm.state == NP || !is(get(prof, "function"), "control")) {
        return;
    } else if (is(event, "data")) {
        read_message(get(prof, "data") + 1);
    } else if (is(event, "close") || is(event, "lost")) {
        stm.connected = stm.requested = false;
        stm.connect_at_ms = is_true(get(prof, "final")) || stm.state == FA ? NEVER : now_ms + RETRY_MS;
    }
}

static int wanted_state(void)
{
    if (stm.state == PO && stm.mode != UNKNOWN) return CO;
    if (stm.state == CO && (stm.mode == SLEEPING || stm.mode == NON_LEADING)) return CS;
    if (stm.state == CO && stm.owes_answer) return needs_data_entry ? DE : CS;
    if (stm.state == DE && !stm.in_data_entry) return CS;
    return NP;
}

/* Does what needs no order. */
static void proceed(void)
{
    if (stm.connect_at_ms != NEVER && now_ms >= stm.connect_at_ms) {
        stm.connect_at_ms = NEVER;
        emit("open", NULL);
        send(1, FIELDS(8, VERSION, 8, 0));
    }
    if (!stm.connected) return;
    if (stm.owes_answer && stm.state >= DE && stm.state != FA) {
        stm.owes_answer = false;
        if (needs_data_entry && !stm.has_national_data)
            /* One item, number 1, captioned "N", with no default value and no keyboard of its own. */
            send(179, FIELDS(1, 0, 5, 1, 8, 1, 6, 1, 8, 'N', 5, 0, 5, 0));
        else
            send(179, FIELDS(1, 0, 5, 0));
    }
    if (!stm.requested && wanted_state() != NP) {
        stm.requested = true;
        send(13, FIELDS(4, wanted_state()));
    }
}

int main(void)
{
    static char step[1 << 18];
    stm = UNPOWERED;
    while (fgets(step, sizeof step, stdin)) {
        if (!strchr(step, '\n')) {
            fprintf(stderr, "a step is longer than %d bytes\n", (int)sizeof step);
            return EXIT_FAILURE;
        }
        const char *config = get(get(step, "open"), "stm");
        if (config) {
            nid_stm = (int)number(get(config, "nid_stm"));
            needs_data_entry = is_true(get(config, "needs_data_entry"));
        }
        now_ms = number(get(step, "now_ms"));
        frames_in_reply = 0;
        printf("{\"outputs\":[");
        for (const char *frame = first(get(step, "inputs")); frame; frame = next(frame)) receive(frame);
        proceed();
        printf("]");
        if (stm.connect_at_ms != NEVER) printf(",\"due_ms\":%lld", stm.connect_at_ms);
        printf("}\n");
        fflush(stdout); /* Without this the reply stays in a buffer, and the lab waits in vain. */
    }
    return EXIT_SUCCESS;
}
