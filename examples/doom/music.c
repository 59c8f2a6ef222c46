/* Music. Chocolate Doom's own player turns a score into OPL3 writes; this gives it the card's chip and a
   clock. The player runs in the timer's interrupt, so the game calls it with interrupts off. */
#include "platform.h"

#include "i_sound.h"
#include "opl.h"
#include "opl_queue.h"

#include <esi.h>

int snd_musicdevice = SNDDEVICE_SB;
int snd_samplerate;

static opl_callback_queue_t* callbacks;
static uint64_t score_time; /* in microseconds; it stands still during a pause */
static boolean is_paused;
static uint32_t write_delay; /* the milliseconds until the card reaches score_time */

/* ---- The chip and the clock, for the player ---- */

opl_init_result_t OPL_Init(unsigned int port) {
    (void)port;
    callbacks = OPL_Queue_Create();
    return OPL_INIT_OPL3;
}

void OPL_Shutdown(void) {
    esi_opl3_stop();
}

void OPL_SetSampleRate(unsigned int rate) {
    (void)rate;
}

/* A write with no delay would overtake those that are queued. */
void OPL_WriteRegister(int address, int value) {
    esi_opl3_write(address, value, write_delay + 1);
}

void OPL_InitRegisters(int is_opl3) {
    enum { WAVEFORMS = 0x20, NOTE_SELECT = 0x40 };
    OPL_WriteRegister(OPL_REG_NEW, is_opl3);
    OPL_WriteRegister(OPL_REG_WAVEFORM_ENABLE, WAVEFORMS);
    OPL_WriteRegister(OPL_REG_FM_MODE, NOTE_SELECT);
}

void OPL_SetCallback(uint64_t microseconds, opl_callback_t callback, void* data) {
    OPL_Queue_Push(callbacks, callback, data, score_time + microseconds);
}

void OPL_AdjustCallbacks(float factor) {
    OPL_Queue_AdjustCallbacks(callbacks, score_time, factor);
}

void OPL_ClearCallbacks(void) {
    OPL_Queue_Clear(callbacks);
}

void OPL_SetPaused(int paused) {
    is_paused = paused;
}

void OPL_Lock(void) {}
void OPL_Unlock(void) {}

void advance_music(uint32_t microseconds, uint32_t delay) {
    write_delay = delay;
    if (!callbacks || is_paused)
        return;
    const uint64_t start = score_time;
    const uint64_t end = start + microseconds;
    while (!OPL_Queue_IsEmpty(callbacks) && OPL_Queue_Peek(callbacks) < end) {
        score_time = OPL_Queue_Peek(callbacks);
        write_delay = delay + (uint32_t)(score_time - start) / 1000;
        opl_callback_t callback;
        void* data;
        OPL_Queue_Pop(callbacks, &callback, &data);
        callback(data);
    }
    score_time = end;
}

/* ---- The player, for the game. It ignores every call unless it has been started. ---- */

#define WITHOUT_INTERRUPTS(call)                                                                             \
    do {                                                                                                     \
        const uint32_t state = esi_disable_interrupts();                                                     \
        music_opl_module.call;                                                                               \
        esi_restore_interrupts(state);                                                                       \
    } while (0)

static boolean has_music;

void start_music(void) {
    snd_dmxoption = "-opl3 -reverse"; /* 18 voices, with left and right the correct way round */
    has_music = music_opl_module.Init();
}

void I_InitMusic(void) {}

void I_ShutdownMusic(void) {
    WITHOUT_INTERRUPTS(Shutdown());
}

void I_SetMusicVolume(int volume) {
    if (has_music)
        WITHOUT_INTERRUPTS(SetMusicVolume(volume));
}

void* I_RegisterSong(void* data, int size) {
    return music_opl_module.RegisterSong(data, size);
}

void I_UnRegisterSong(void* song) {
    music_opl_module.UnRegisterSong(song);
}

void I_PlaySong(void* song, boolean repeat) {
    WITHOUT_INTERRUPTS(PlaySong(song, repeat));
}

void I_PauseSong(void) {
    WITHOUT_INTERRUPTS(PauseMusic());
}

void I_ResumeSong(void) {
    WITHOUT_INTERRUPTS(ResumeMusic());
}

void I_StopSong(void) {
    WITHOUT_INTERRUPTS(StopSong());
}

boolean I_MusicIsPlaying(void) {
    return music_opl_module.MusicIsPlaying();
}
