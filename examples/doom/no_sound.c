/* No sound, for the timedemo and for a native build. */
#include "i_sound.h"

#include <stdio.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

int snd_musicdevice = SNDDEVICE_NONE;
int snd_pitchshift;

/* From version 3.1, i_sound.h includes d_mode.h for this parameter. */
#ifdef __D_MODE__
void I_InitSound(GameMission_t mission) {}
#else
void I_InitSound(boolean prefixed_names) {}
#endif

void I_BindSoundVariables(void) {}
void I_ShutdownSound(void) {}
void I_PrecacheSounds(sfxinfo_t* sounds, int count) {}
void I_UpdateSound(void) {}
void I_UpdateSoundParams(int channel, int volume, int separation) {}
void I_StopSound(int channel) {}

int I_GetSfxLumpNum(sfxinfo_t* sound) {
    return 0;
}

int I_StartSound(sfxinfo_t* sound, int channel, int volume, int separation, int pitch) {
    return channel;
}

boolean I_SoundIsPlaying(int channel) {
    return false;
}

void I_InitMusic(void) {}
void I_ShutdownMusic(void) {}
void I_SetOPLDriverVer(opl_driver_ver_t version) {}
void I_SetMusicVolume(int volume) {}
void I_UnRegisterSong(void* song) {}
void I_PlaySong(void* song, boolean repeat) {}
void I_PauseSong(void) {}
void I_ResumeSong(void) {}
void I_StopSong(void) {}

void* I_RegisterSong(void* data, int size) {
    return NULL;
}

boolean I_MusicIsPlaying(void) {
    return false;
}

void I_OPL_DevMessages(char* text, size_t size) {
    snprintf(text, size, "No sound device");
}
