!> The part of libzmq that the client uses. Frames are strings of bytes.
module estavelle_zmq
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: zmq_ctx_new, zmq_ctx_term, zmq_socket, zmq_close, zmq_connect, zmq_socket_monitor, zmq_curve_keypair
  public :: set_number, set_text, send_frame, receive_message

  integer(c_int), parameter, public :: ZMQ_PAIR = 0, ZMQ_DEALER = 5
  integer(c_int), parameter, public :: ZMQ_DONTWAIT = 1, ZMQ_SNDMORE = 2
  integer(c_int), parameter, public :: ZMQ_LINGER = 17, ZMQ_RCVTIMEO = 27, ZMQ_IPV6 = 42
  integer(c_int), parameter, public :: ZMQ_CURVE_PUBLICKEY = 48, ZMQ_CURVE_SECRETKEY = 49, ZMQ_CURVE_SERVERKEY = 50
  integer(c_int), parameter, public :: ZMQ_HEARTBEAT_IVL = 75, ZMQ_HEARTBEAT_TIMEOUT = 77
  integer(c_int), parameter, public :: EVENT_DISCONNECTED = 512, EVENT_HANDSHAKE = 4096, EVENT_NOT_ADMITTED = 16384

  type, bind(c) :: zmq_msg
    integer(c_int64_t) :: opaque(8)
  end type

  interface
    type(c_ptr) function zmq_ctx_new() bind(c)
      import
    end function

    integer(c_int) function zmq_ctx_term(context) bind(c)
      import
      type(c_ptr), value :: context
    end function

    type(c_ptr) function zmq_socket(context, pattern) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: pattern
    end function

    integer(c_int) function zmq_close(socket) bind(c)
      import
      type(c_ptr), value :: socket
    end function

    integer(c_int) function zmq_connect(socket, endpoint) bind(c)
      import
      type(c_ptr), value :: socket
      character(kind=c_char), intent(in) :: endpoint(*)
    end function

    !> Without an endpoint, it ends the monitoring.
    integer(c_int) function zmq_socket_monitor(socket, endpoint, events) bind(c)
      import
      type(c_ptr), value :: socket
      character(kind=c_char), intent(in), optional :: endpoint(*)
      integer(c_int), value :: events
    end function

    integer(c_int) function zmq_curve_keypair(public_key, secret_key) bind(c)
      import
      character(kind=c_char), intent(inout) :: public_key(41), secret_key(41)
    end function

    integer(c_int) function zmq_setsockopt(socket, option, bytes, length) bind(c)
      import
      type(c_ptr), value :: socket
      integer(c_int), value :: option
      character(kind=c_char), intent(in) :: bytes(*)
      integer(c_size_t), value :: length
    end function

    integer(c_int) function zmq_send(socket, bytes, length, flags) bind(c)
      import
      type(c_ptr), value :: socket
      character(kind=c_char), intent(in) :: bytes(*)
      integer(c_size_t), value :: length
      integer(c_int), value :: flags
    end function

    integer(c_int) function zmq_msg_init(message) bind(c)
      import
      type(zmq_msg), intent(out) :: message
    end function

    integer(c_int) function zmq_msg_recv(message, socket, flags) bind(c)
      import
      type(zmq_msg), intent(inout) :: message
      type(c_ptr), value :: socket
      integer(c_int), value :: flags
    end function

    type(c_ptr) function zmq_msg_data(message) bind(c)
      import
      type(zmq_msg), intent(in) :: message
    end function

    integer(c_int) function zmq_msg_more(message) bind(c)
      import
      type(zmq_msg), intent(in) :: message
    end function

    integer(c_int) function zmq_msg_close(message) bind(c)
      import
      type(zmq_msg), intent(inout) :: message
    end function
  end interface

contains

  subroutine set_number(socket, option, number)
    type(c_ptr), intent(in) :: socket
    integer(c_int), intent(in) :: option, number
    logical :: ignored
    ignored = set_text(socket, option, transfer(number, repeat(' ', int(c_sizeof(number)))))
  end subroutine

  logical function set_text(socket, option, text) result(is_set)
    type(c_ptr), intent(in) :: socket
    integer(c_int), intent(in) :: option
    character(len=*), intent(in) :: text
    is_set = zmq_setsockopt(socket, option, text, len(text, c_size_t)) == 0
  end function

  logical function send_frame(socket, frame, flags) result(is_sent)
    type(c_ptr), intent(in) :: socket
    character(len=*), intent(in) :: frame
    integer(c_int), intent(in) :: flags
    is_sent = zmq_send(socket, frame, len(frame, c_size_t), ior(flags, ZMQ_DONTWAIT)) >= 0
  end function

  !> The first frame of the next message that is not empty, or no bytes if none comes.
  subroutine receive_message(socket, flags, frame)
    type(c_ptr), intent(in) :: socket
    integer(c_int), intent(in) :: flags
    character(len=:), allocatable, intent(out) :: frame
    type(zmq_msg), target :: message
    integer(c_int) :: length, ignored
    frame = ''
    ignored = zmq_msg_init(message)
    do
      length = zmq_msg_recv(message, socket, flags)
      if (length > 0 .and. len(frame) == 0) then
        block
          character(len=length), pointer :: bytes
          call c_f_pointer(zmq_msg_data(message), bytes)
          frame = bytes
        end block
      end if
      if (length < 0) exit
      if (zmq_msg_more(message) == 0) exit
    end do
    ignored = zmq_msg_close(message)
  end subroutine
end module
