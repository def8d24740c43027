/* A Unitree robot's DDS side, on the loopback interface alone. idlc writes its serialisers, so it shares none with the driver.
   It publishes each Reading and Answer from standard input. On standard output it reports each request, and each command with
   what is wrong with it. Every record follows a 32-bit tag.
   usage: peer DOMAIN RUN_MODE */
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include "dds/dds.h"
#include "messages.h"

typedef unitree_go_msg_dds__LowCmd_ LowCmd;
typedef unitree_go_msg_dds__LowState_ LowState;
typedef unitree_api_msg_dds__Request_ Request;
typedef unitree_api_msg_dds__Response_ Response;

enum { MOTORS = 12, SLOTS = 20, FRONT_LEFT_KNEE = 5, TEXT = 64 };
enum { STOP, RUN, REQUEST, WRONG_CRC, WRONG_HEAD, WRONG_MODE };
enum { READING, ANSWER };
enum { SWITCHER, SPORT, SERVICES };

typedef struct {
    uint32_t tick, wrong_crc, rival, knee_temperature, knee_errors, keys, flags, battery_status, charge;
    float voltage, imu[10], motors[MOTORS][3];
} Reading;
typedef struct { int64_t id; int32_t service, api, code, unused; char data[TEXT]; } Answer;
typedef struct { int32_t verdict; float motors[MOTORS][5]; } Report;
typedef struct { int32_t tag, service; int64_t id, api; char parameter[TEXT]; } Question;

static int run_mode;
static dds_entity_t participant, requests[SERVICES], responses[SERVICES];

/* Bit by bit, over all words but the last. */
static uint32_t crc_of(const void *message, size_t size)
{
    uint32_t crc = 0xFFFFFFFF, word;
    for (size_t at = 0; at + 4 < size; at += 4) {
        memcpy(&word, (const char *)message + at, 4);
        for (int bit = 31; bit >= 0; bit--) crc = (crc << 1) ^ (((crc >> 31) ^ (word >> bit)) & 1 ? 0x04C11DB7 : 0);
    }
    return crc;
}

static int judge(const LowCmd *command)
{
    int runs = command->motor_cmd[0].mode != 0;
    if (command->crc != crc_of(command, sizeof *command)) return WRONG_CRC;
    if (command->head[0] != 0xFE || command->head[1] != 0xEF || command->level_flag != 0xFF) return WRONG_HEAD;
    for (int i = 0; i < SLOTS; i++) {
        const unitree_go_msg_dds__MotorCmd_ *motor = &command->motor_cmd[i];
        int on = runs && i < MOTORS;
        int acts = motor->kp != 0 || motor->kd != 0 || motor->tau != 0;
        if (motor->mode != (on ? run_mode : 0) || (acts && !on)) return WRONG_MODE;
    }
    return runs ? RUN : STOP;
}

/* Takes the next sample into zeroed memory. */
static int take(dds_entity_t reader, void *sample, size_t size)
{
    dds_sample_info_t info;
    do {
        memset(sample, 0, size);
        if (dds_take(reader, &sample, &info, 1, 1) <= 0) return 0;
    } while (!info.valid_data);
    return 1;
}

static void on_command(dds_entity_t reader, void *unused)
{
    (void)unused;
    for (LowCmd command; take(reader, &command, sizeof command);) {
        Report report = { .verdict = judge(&command) };
        for (int i = 0; i < MOTORS; i++) {
            const unitree_go_msg_dds__MotorCmd_ *motor = &command.motor_cmd[i];
            memcpy(report.motors[i], (float[]){ motor->q, motor->dq, motor->kp, motor->kd, motor->tau }, sizeof report.motors[i]);
        }
        if (write(1, &report, sizeof report) != sizeof report) _exit(1);
    }
}

static void on_request(dds_entity_t reader, void *unused)
{
    (void)unused;
    for (Request request; take(reader, &request, sizeof request);) {
        Question question = { .tag = REQUEST, .service = reader == requests[SPORT],
                              .id = request.header.identity.id, .api = request.header.identity.api_id };
        strncpy(question.parameter, request.parameter, TEXT - 1);
        if (write(1, &question, sizeof question) != sizeof question) _exit(1);
        unitree_api_msg_dds__Request__free(&request, DDS_FREE_CONTENTS);
    }
}

static dds_entity_t writer_of(const char *topic, const dds_topic_descriptor_t *type)
{
    return dds_create_writer(participant, dds_create_topic(participant, type, topic, NULL, NULL), NULL, NULL);
}

/* Reliable, which a best-effort writer would not match. */
static dds_entity_t listen_to(const char *topic, const dds_topic_descriptor_t *type, dds_on_data_available_fn on_data)
{
    dds_qos_t *qos = dds_create_qos();
    dds_qset_reliability(qos, DDS_RELIABILITY_RELIABLE, DDS_SECS(1));
    dds_qset_history(qos, DDS_HISTORY_KEEP_ALL, 0);
    dds_qset_ignorelocal(qos, DDS_IGNORELOCAL_PARTICIPANT);
    dds_listener_t *listener = dds_create_listener(NULL);
    dds_lset_data_available(listener, on_data);
    return dds_create_reader(participant, dds_create_topic(participant, type, topic, NULL, NULL), qos, listener);
}

static void join(dds_domainid_t domain)
{
    if (dds_create_domain(domain, "<General><Interfaces><NetworkInterface name=\"lo\"/></Interfaces>"
            "<AllowMulticast>false</AllowMulticast></General><Discovery><ParticipantIndex>auto</ParticipantIndex>"
            "<Peers><Peer address=\"127.0.0.1\"/></Peers></Discovery>") < 0) exit(1);

    /* Cyclone would listen on every interface. Descriptors that are no sockets refuse this. */
    for (int descriptor = 3; descriptor < 64; descriptor++) setsockopt(descriptor, SOL_SOCKET, SO_BINDTODEVICE, "lo", 2);
    participant = dds_create_participant(domain, NULL, NULL);
}

/* Members that the driver has no use for get values too, so that one in the wrong place breaks the CRC. */
static void fill(LowState *state, const Reading *reading)
{
    memset(state, 0, sizeof *state);
    state->bandwidth = state->bms_state.cycle = state->bms_state.cell_vol[14] = state->fan_frequency[3] = 0x1234;
    state->imu_state.temperature = state->bms_state.version_low = state->wireless_remote[39] = state->temperature_ntc2 = 99;
    state->bms_state.current = state->foot_force[0] = state->foot_force_est[3] = -7;
    state->imu_state.rpy[2] = state->adc_reel = state->power_a = 0.3f;
    state->tick = reading->tick;
    state->power_v = reading->voltage;
    state->wireless_remote[2] = reading->keys & 0xFF;
    state->wireless_remote[3] = (uint8_t)(reading->keys >> 8);
    state->bit_flag = (uint8_t)reading->flags;
    state->bms_state.status = (uint8_t)reading->battery_status;
    state->bms_state.soc = (uint8_t)reading->charge;
    memcpy(state->imu_state.quaternion, reading->imu, sizeof state->imu_state.quaternion);
    memcpy(state->imu_state.gyroscope, reading->imu + 4, sizeof state->imu_state.gyroscope);
    memcpy(state->imu_state.accelerometer, reading->imu + 7, sizeof state->imu_state.accelerometer);
    for (int i = 0; i < MOTORS; i++) {
        unitree_go_msg_dds__MotorState_ *motor = &state->motor_state[i];
        motor->mode = (uint8_t)run_mode;
        motor->q = reading->motors[i][0];
        motor->dq = reading->motors[i][1];
        motor->tau_est = reading->motors[i][2];
        motor->ddq = motor->q_raw = 77;
        motor->lost = motor->reserve[1] = 77;
        motor->reserve[0] = i == FRONT_LEFT_KNEE ? reading->knee_errors : 0;
        motor->temperature = (uint8_t)(i == FRONT_LEFT_KNEE ? (int)reading->knee_temperature : -5);
    }
    state->crc = crc_of(state, sizeof *state) ^ reading->wrong_crc;
}

int main(int count, char **arguments)
{
    if (count != 3) return 2;
    run_mode = atoi(arguments[2]);
    join((dds_domainid_t)atoi(arguments[1]));
    responses[SWITCHER] = writer_of("rt/api/motion_switcher/response", &unitree_api_msg_dds__Response__desc);
    responses[SPORT] = writer_of("rt/api/sport/response", &unitree_api_msg_dds__Response__desc);
    requests[SWITCHER] = listen_to("rt/api/motion_switcher/request", &unitree_api_msg_dds__Request__desc, on_request);
    requests[SPORT] = listen_to("rt/api/sport/request", &unitree_api_msg_dds__Request__desc, on_request);
    listen_to("rt/lowcmd", &unitree_go_msg_dds__LowCmd__desc, on_command);
    dds_entity_t rival = writer_of("rt/lowcmd", &unitree_go_msg_dds__LowCmd__desc);
    dds_entity_t states = writer_of("rt/lowstate", &unitree_go_msg_dds__LowState__desc);

    LowState state;
    Reading reading;
    Answer answer;
    for (int32_t tag; fread(&tag, sizeof tag, 1, stdin) == 1;) {
        if (tag == ANSWER && fread(&answer, sizeof answer, 1, stdin) == 1) {
            Response response = { .header = { { answer.id, answer.api }, { answer.code } }, .data = answer.data };
            dds_write(responses[answer.service], &response);
        } else if (tag == READING && fread(&reading, sizeof reading, 1, stdin) == 1) {
            fill(&state, &reading);
            if (reading.rival) dds_write(rival, &(LowCmd){ 0 });
            dds_write(states, &state);
        }
    }
    _exit(0);
}
