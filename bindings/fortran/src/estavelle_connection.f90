!> Sends one request at a time. Heartbeats tell a server at work from one that is gone, so a reply is
!> awaited for as long as the connection stands. After a break the request is sent again, which is safe.
module estavelle_connection
  use, intrinsic :: iso_c_binding, only: c_ptr, c_null_ptr, c_null_char, c_associated, c_int16_t
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use estavelle_certificates, only: KEY_LENGTH
  use estavelle_unpack, only: is_whole, kind_of, member, number_at, NUMBER
  use estavelle_zmq
  implicit none
  private

  !> How long a wait lasts before the connection's state is looked at, ms.
  integer, parameter :: GLANCE = 50
  !> A request that breaks the connection this often is taken for the cause.
  integer, parameter :: MOST_SENDS = 3
  character(len=*), parameter :: MONITOR_ENDPOINT = 'inproc://monitor'//c_null_char

  type, public :: connection
    character(len=:), allocatable :: endpoint
    real(real64) :: timeout = 5 ! s
    !> Blank without CURVE.
    character(len=KEY_LENGTH) :: public_key = '', secret_key = '', server_key = ''
    type(c_ptr), private :: context = c_null_ptr, socket = c_null_ptr, monitor = c_null_ptr
    logical, private :: is_connected = .false.
  contains
    procedure :: exchange, disconnect
  end type

contains

  !> `problem` is empty if a reply came.
  subroutine exchange(this, request, id, reply, problem)
    class(connection), intent(inout) :: this
    character(len=*), intent(in) :: request
    integer(int64), intent(in) :: id
    character(len=:), allocatable, intent(out) :: reply, problem
    real(real64) :: last_alive
    integer :: sends
    logical :: is_due
    problem = ''
    if (.not. c_associated(this%socket)) call connect(this, problem)
    last_alive = now()
    sends = 0
    is_due = .true.
    do while (problem == '')
      call follow_events(this, is_due, problem)
      if (this%is_connected .and. is_due) then
        sends = sends + 1
        if (sends > MOST_SENDS) problem = this%endpoint//' drops this request. It may be far over --max-message-mb.'
        if (problem /= '') exit
        if (send_frame(this%socket, '', ZMQ_SNDMORE)) is_due = .not. send_frame(this%socket, request, 0)
      end if
      call receive_message(this%socket, merge(0, ZMQ_DONTWAIT, this%is_connected), reply)
      if (len(reply) > 0) then
        if (.not. is_whole(reply)) problem = this%endpoint//' does not speak this protocol. Check the endpoint.'
        if (problem == '' .and. answers(reply, id)) return
      end if
      if (this%is_connected) last_alive = now()
      if (now() - last_alive > this%timeout) problem = 'No answer from '//this%endpoint// &
        '. Check that `estavelle serve` runs there, and that both sides have the right keys.'
    end do
    ! A request that the socket still holds could otherwise be carried out after it was given up.
    call this%disconnect()
  end subroutine

  !> A request too large to read is refused without its id.
  pure logical function answers(reply, id)
    character(len=*), intent(in) :: reply
    integer(int64), intent(in) :: id
    answers = kind_of(reply, member(reply, 1, 'id')) /= NUMBER
    if (.not. answers) answers = abs(number_at(reply, member(reply, 1, 'id')) - real(id, real64)) < 0.5
  end function

  !> Waits a moment for news only while there is no connection. A new one makes the request due.
  subroutine follow_events(this, is_due, problem)
    type(connection), intent(inout) :: this
    logical, intent(inout) :: is_due
    character(len=:), allocatable, intent(inout) :: problem
    character(len=:), allocatable :: event
    integer :: flags
    flags = merge(ZMQ_DONTWAIT, 0, this%is_connected)
    do
      call receive_message(this%monitor, flags, event)
      if (len(event) == 0) return
      flags = ZMQ_DONTWAIT
      this%is_connected = transfer(event(1:2), 0_c_int16_t) == EVENT_HANDSHAKE
      is_due = .true.
      if (transfer(event(1:2), 0_c_int16_t) == EVENT_NOT_ADMITTED) &
        problem = this%endpoint//' does not admit this key. Add it to the server''s --allow.'
    end do
  end subroutine

  subroutine connect(this, problem)
    type(connection), intent(inout) :: this
    character(len=:), allocatable, intent(inout) :: problem
    integer :: ignored
    this%context = zmq_ctx_new()
    this%socket = zmq_socket(this%context, ZMQ_DEALER)
    this%monitor = zmq_socket(this%context, ZMQ_PAIR)
    call set_number(this%socket, ZMQ_LINGER, 0)
    call set_number(this%socket, ZMQ_IPV6, min(1, index(this%endpoint, '[')))
    call set_number(this%socket, ZMQ_HEARTBEAT_IVL, ceiling(200*this%timeout))
    call set_number(this%socket, ZMQ_HEARTBEAT_TIMEOUT, ceiling(1000*this%timeout))
    call set_number(this%socket, ZMQ_RCVTIMEO, GLANCE)
    call set_number(this%monitor, ZMQ_RCVTIMEO, GLANCE)
    if (this%server_key /= '') then
      if (.not. all([set_text(this%socket, ZMQ_CURVE_SERVERKEY, this%server_key), &
                     set_text(this%socket, ZMQ_CURVE_PUBLICKEY, this%public_key), &
                     set_text(this%socket, ZMQ_CURVE_SECRETKEY, this%secret_key)])) then
        problem = 'libzmq refuses the keys. Check the key files, and that it was built with CURVE.'
        return
      end if
    end if
    ignored = zmq_socket_monitor(this%socket, MONITOR_ENDPOINT, EVENT_HANDSHAKE + EVENT_DISCONNECTED + EVENT_NOT_ADMITTED)
    ignored = zmq_connect(this%monitor, MONITOR_ENDPOINT)
    if (zmq_connect(this%socket, this%endpoint//c_null_char) /= 0) &
      problem = 'Cannot connect to "'//this%endpoint//'". Give tcp://HOST:PORT or ipc://PATH.'
  end subroutine

  subroutine disconnect(this)
    class(connection), intent(inout) :: this
    integer :: ignored
    if (.not. c_associated(this%context)) return
    ! An event that nobody can receive would block libzmq.
    ignored = zmq_socket_monitor(this%socket, events=0)
    ignored = zmq_close(this%socket)
    ignored = zmq_close(this%monitor)
    ignored = zmq_ctx_term(this%context)
    this%context = c_null_ptr
    this%socket = c_null_ptr
    this%is_connected = .false.
  end subroutine

  !> s
  real(real64) function now()
    integer(int64) :: ticks, rate
    call system_clock(ticks, rate)
    now = real(ticks, real64)/real(rate, real64)
  end function
end module
