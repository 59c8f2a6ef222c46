/* Sound effects, mixed into the card's ring. The timer's interrupt keeps the ring fed, so that a slow frame
   or a new level leaves no gap. */
#include "i_sound.h"
#ifdef __D_MODE__ /* From version 3.1, i_sound.h includes d_mode.h for the parameter of I_InitSound. */
#define INIT_SOUND_PARAMETER GameMission_t
#else
#define INIT_SOUND_PARAMETER boolean
#endif

#include "platform.h"

#include "deh_str.h"
#include "i_system.h"
#include "m_argv.h"
#include "m_misc.h"
#include "w_wad.h"
#include "z_zone.h"

#include <esi.h>

enum {
    RATE = 22050,
    BLOCK_FRAMES = 147,
    LEAD_FRAMES = 8 * BLOCK_FRAMES, /* how far ahead of the card the mixer keeps: 53 ms */
    CHANNELS = 16,
    LEVELS = 256,
};

/* A sound lump, with a word for each sample, since ESI reads a word far faster than a byte. */
struct effect {
    int rate;
    int length;
    int samples[];
};

struct channel {
    const int* next; /* NULL if nothing is playing */
    const int* end;
    int rate;
    int phase;
    /* What each level of a sample adds to either side. These tables spare two multiplications a frame. */
    int left[LEVELS];
    int right[LEVELS];
};

int snd_pitchshift;

static struct channel channels[CHANNELS];
static boolean has_effects;

static void add_channel(struct channel* channel, int* left, int* right) {
    const int* next = channel->next;
    for (int i = 0; i < BLOCK_FRAMES && next < channel->end; ++i) {
        left[i] += channel->left[*next];
        right[i] += channel->right[*next];
        for (channel->phase += channel->rate; channel->phase >= RATE; channel->phase -= RATE)
            ++next;
    }
    channel->next = next < channel->end ? next : NULL;
}

static int clipped(int sample) {
    return sample < INT16_MIN ? INT16_MIN : sample > INT16_MAX ? INT16_MAX : sample;
}

static void mix_block(void) {
    int left[BLOCK_FRAMES] = {0};
    int right[BLOCK_FRAMES] = {0};
    for (int i = 0; i < CHANNELS; ++i)
        if (channels[i].next)
            add_channel(&channels[i], left, right);

    uint32_t frames[BLOCK_FRAMES];
    for (int i = 0; i < BLOCK_FRAMES; ++i)
        frames[i] = esi_sound_frame(clipped(left[i]), clipped(right[i]));
    esi_sound_write(frames, BLOCK_FRAMES);
}

/* The music is timed by the frames mixed, so it keeps in step with the effects. */
static void feed_card(void) {
    for (int queued = esi_sound_queued(); queued + BLOCK_FRAMES <= LEAD_FRAMES; queued += BLOCK_FRAMES) {
        advance_music(1000000 * BLOCK_FRAMES / RATE, queued * 1000 / RATE);
        mix_block();
    }
}

void I_InitSound(INIT_SOUND_PARAMETER unused) {
    (void)unused;
    if (M_ParmExists("-nosound") || !esi_sound_open(RATE))
        return;
    has_effects = !M_ParmExists("-nosfx");
    if (!M_ParmExists("-nomusic"))
        start_music();
    esi_set_timer_handler(feed_card);
}

void I_ShutdownSound(void) {
    esi_set_timer_handler(NULL);
}

int I_GetSfxLumpNum(sfxinfo_t* sound) {
    char name[9];
    M_snprintf(name, sizeof name, "ds%s", DEH_String((sound->link ? sound->link : sound)->name));
    return W_CheckNumForName(name);
}

/* A lump has the format 3, a 16-bit rate and a 32-bit length, and then unsigned bytes. The first and last 16
   of those are padding. Returns NULL for anything else. */
static struct effect* load_effect(int lump) {
    enum { HEADER = 8, PADDING = 16 };
    if (lump < 0 || W_LumpLength(lump) < HEADER)
        return NULL;
    const byte* data = W_CacheLumpNum(lump, PU_STATIC);
    const int rate = data[2] | data[3] << 8;
    const uint32_t length = data[4] | data[5] << 8 | data[6] << 16 | (uint32_t)data[7] << 24;
    struct effect* effect = NULL;
    if (data[0] == 3 && data[1] == 0 && rate > 0 && length > 2 * PADDING &&
        length <= (uint32_t)W_LumpLength(lump) - HEADER) {
        effect = I_Realloc(NULL, sizeof *effect + length * sizeof(int));
        *effect = (struct effect){rate, length - 2 * PADDING};
        for (int i = 0; i < effect->length; ++i)
            effect->samples[i] = data[HEADER + PADDING + i];
    }
    W_ReleaseLumpNum(lump);
    return effect;
}

static void fill_levels(int* table, int gain) {
    for (int level = 0, value = -LEVELS / 2 * gain; level < LEVELS; ++level, value += gain)
        table[level] = value;
}

/* `volume` is 0 to 127, and `separation` 0 for the left to 254 for the right. */
void I_UpdateSoundParams(int channel, int volume, int separation) {
    if (channel < 0 || channel >= CHANNELS)
        return;
    const uint32_t state = esi_disable_interrupts();
    fill_levels(channels[channel].left, volume * (254 - separation) / 127);
    fill_levels(channels[channel].right, volume * separation / 127);
    esi_restore_interrupts(state);
}

int I_StartSound(sfxinfo_t* sound, int channel, int volume, int separation, int pitch) {
    (void)pitch;
    if (!has_effects || channel < 0 || channel >= CHANNELS)
        return -1;
    if (!sound->driver_data)
        sound->driver_data = load_effect(sound->lumpnum);
    const struct effect* effect = sound->driver_data;
    if (!effect)
        return -1;

    const uint32_t state = esi_disable_interrupts();
    I_UpdateSoundParams(channel, volume, separation);
    channels[channel].next = effect->samples;
    channels[channel].end = effect->samples + effect->length;
    channels[channel].rate = effect->rate;
    channels[channel].phase = 0;
    esi_restore_interrupts(state);
    return channel;
}

void I_StopSound(int channel) {
    if (channel >= 0 && channel < CHANNELS)
        channels[channel].next = NULL;
}

boolean I_SoundIsPlaying(int channel) {
    return channel >= 0 && channel < CHANNELS && channels[channel].next;
}

void I_BindSoundVariables(void) {}
void I_UpdateSound(void) {}

void I_PrecacheSounds(sfxinfo_t* sounds, int count) {
    (void)sounds;
    (void)count;
}
