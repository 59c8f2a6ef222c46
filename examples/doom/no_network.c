/* ESI has no network. What a single player's game calls does nothing, and the rest is refused. */
#include "i_system.h"
#include "net_client.h"
#include "net_dedicated.h"
#include "net_gui.h"
#include "net_io.h"
#include "net_loop.h"
#include "net_query.h"
#include "net_sdl.h"
#include "net_server.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"

boolean drone;
boolean net_client_connected;
char* net_client_reject_reason;
net_waitdata_t net_client_wait_data;

void NET_Init(void) {}
void NET_BindVariables(void) {}
void NET_CL_Run(void) {}
void NET_CL_Disconnect(void) {}
void NET_SV_Run(void) {}
void NET_SV_Shutdown(void) {}

static _Noreturn void refuse(void) {
    I_Error("Network games are not supported on this machine.");
}

#define REFUSED(declaration)                                                                                 \
    declaration {                                                                                            \
        refuse();                                                                                            \
    }

REFUSED(static boolean init_client(void))
REFUSED(void NET_DedicatedServer(void))
REFUSED(void NET_WaitForLaunch(void))
REFUSED(void NET_LANQuery(void))
REFUSED(void NET_MasterQuery(void))
REFUSED(void NET_QueryAddress(const char* address))
REFUSED(net_addr_t* NET_FindLANServer(void))
REFUSED(char* NET_AddrToString(net_addr_t* address))
REFUSED(void NET_ReferenceAddress(net_addr_t* address))
REFUSED(void NET_ReleaseAddress(net_addr_t* address))
REFUSED(boolean NET_CL_Connect(net_addr_t* address, net_connect_data_t* data))
REFUSED(boolean NET_CL_GetSettings(net_gamesettings_t* settings))
REFUSED(void NET_CL_StartGame(net_gamesettings_t* settings))
REFUSED(void NET_CL_SendTiccmd(ticcmd_t* command, int tic))
REFUSED(void NET_SV_Init(void))
REFUSED(void NET_SV_AddModule(net_module_t* module))
REFUSED(void NET_SV_RegisterWithMaster(void))

net_module_t net_sdl_module = {.InitClient = init_client};
net_module_t net_loop_client_module = {.InitClient = init_client};
net_module_t net_loop_server_module;
