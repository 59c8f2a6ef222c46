/* ESI has no windows, text mode, on-screen keyboard, mouse or joystick. */
#include "i_input.h"
#include "i_joystick.h"
#include "i_system.h"
#include "i_video.h"

/* This header needs the types of those above. */
#include "i_endoom.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"

void I_GraphicsCheckCommandLine(void) {}
void I_CheckIsScreensaver(void) {}
void I_SetWindowTitle(const char* title) {}
void I_RegisterWindowIcon(const unsigned int* icon, int width, int height) {}
void I_DisplayFPSDots(boolean shown) {}
void I_StartFrame(void) {}
void I_UpdateNoBlit(void) {}
void I_Endoom(byte* text) {}

/* Doom then names saved games from the keys alone, and needs no shifted characters. */
int vanilla_keyboard_mapping = true;

void I_StartTextInput(int left, int top, int right, int bottom) {}
void I_StopTextInput(void) {}

int usemouse;
int mouse_threshold;
float mouse_acceleration = 1;

void I_BindInputVariables(void) {}
void I_SetGrabMouseCallback(grabmouse_callback_t callback) {}

unsigned int joywait;
int use_analog;
int joystick_move_sensitivity;
int joystick_turn_sensitivity;

void I_BindJoystickVariables(void) {}
void I_InitJoystick(void) {}
void I_Tactile(int on, int off, int total) {}
